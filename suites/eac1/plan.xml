<?xml version="1.0" encoding="UTF-8"?>
<!-- Passports with EAC 1. Layer 7 runs first, and the units that change a chip for good last. -->
<plan format="1" name="eac1" standard="BSI TR-03105 Part 3.2 v1.5.1"
      application="ePassport" default="true">
  <profile name="TA" if="$TA"/>
  <profile name="BAC" if="$BAC"/>
  <profile name="PACE" if="$PACE"/>
  <profile name="DG3" if="$DG3"/>
  <profile name="DG4" if="$DG4"/>
  <profile name="OddIns" if="$OddIns"/>
  <profile name="ECDSA" if="$ECDSA"/>
  <profile name="RSA" if="$RSA"/>
  <profile name="DATE" if="$DATE"/>
  <profile name="MIG" if="$MIG"/>
  <profile name="EFATR" if="$EFATR"/>
  <profile name="MF" if="$MF"/>
  <profile name="DH" if="$DH"/>
  <profile name="ECDH" if="$ECDH"/>
  <profile name="CA_KAT" if="$CA_KAT"/>
  <profile name="CA_ATGA" if="$CA_ATGA"/>
  <profile name="KeyRef" if="$KeyRef"/>
  <profile name="AA" if="$AA"/>

  <suite file="procedures.xml"/>
  <suite file="controls.xml"/>

  <rules>LDS_E_1 LDS_E_2 LDS_E_3 LDS_E_4 LDS_E_5</rules>
  <rules>LDS_F_1</rules>
  <rules>LDS_G_1 LDS_G_2 LDS_G_3 LDS_G_4 LDS_G_5 LDS_G_6 LDS_G_7 LDS_G_8 LDS_G_9 LDS_G_10
         LDS_G_11</rules>
  <rules>LDS_H_1 LDS_H_2 LDS_H_3 LDS_H_4 LDS_H_5 LDS_H_6 LDS_H_7 LDS_H_8 LDS_H_9 LDS_H_10
         LDS_H_11</rules>
  <rules>LDS_L_1 LDS_L_2 LDS_L_3 LDS_L_4 LDS_L_5</rules>
  <suite file="ISO7816_H.xml"/>
  <suite file="ISO7816_I.xml"/>
  <suite file="ISO7816_II.xml"/>
  <suite file="ISO7816_J.xml"/>
  <suite file="ISO7816_K.xml"/>
  <suite file="ISO7816_L.xml"/>
  <suite file="ISO7816_J_dates.xml"/>
  <suite file="ISO7816_M.xml"/>
  <suite file="ISO7816_N.xml"/>
</plan>
