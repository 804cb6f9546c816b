<?xml version="1.0" encoding="UTF-8"?>
<!-- Every passport and identity card: access control, secure messaging and the files. -->
<plan format="1" name="doc9303" standard="ICAO Doc 9303, modelled on ICAO test standard Part 3 v3.2"
      application="ePassport">
  <profile name="ICAO" if="true()"/>
  <profile name="BAC" if="$BAC"/>
  <profile name="PACE" if="$PACE"/>
  <profile name="PACE-CAM" if="access/pace[@mapping='chip-authentication']"/>
  <profile name="CardSecurity" if="access/pace[@mapping='chip-authentication']"/>
  <profile name="CAN" if="passwords/can"/>
  <profile name="PACE-DH" if="access/pace[@parameters='DH' or starts-with(@parameters, 'modp')]"/>
  <profile name="PACE-ECDH"
           if="access/pace[not(@parameters='DH' or starts-with(@parameters, 'modp'))]"/>
  <profile name="PACE-GM" if="access/pace[@mapping!='integrated']"/>
  <profile name="PACE-DH-GM"
           if="access/pace[@mapping='generic']
                          [@parameters='DH' or starts-with(@parameters, 'modp')]"/>
  <profile name="PACE-ECDH-GM"
           if="access/pace[@mapping!='integrated']
                          [not(@parameters='DH' or starts-with(@parameters, 'modp'))]"/>
  <profile name="PACE-IM" if="access/pace[@mapping='integrated']"/>
  <profile name="PACE-GM-IM" if="access/pace[@mapping!='chip-authentication']"/>
  <profile name="PACE-ONE-SET"
           if="count(access/pace) = 1 or
               ($PACE and not(access/pace[yes(@explicit) or @parameters='DH' or @parameters='ECDH'
                                          or @parameters != ../pace/@parameters]))"/>
  <profile name="PACE-SEVERAL-SETS" if="access/pace[@parameters != ../pace/@parameters]"/>
  <profile name="PACE-STANDARD-SET" if="access/pace[not(yes(@explicit))]"/>
  <profile name="AA" if="$AA"/>
  <profile name="AA-RSA" if="active-authentication[starts-with(@signature, 'RSA')]"/>
  <profile name="AA-ECDSA" if="active-authentication[@signature='ECDSA']"/>
  <profile name="CA" if="$DH or $ECDH"/>
  <profile name="CA_KAT" if="$CA_KAT"/>
  <profile name="CA_ATGA" if="$CA_ATGA"/>
  <profile name="EAC" if="$TA"/>
  <profile name="MF" if="$MF"/>
  <profile name="EFATR" if="$EFATR"/>
  <profile name="EFDIR" if="$EFDIR"/>
  <profile name="OddIns" if="$OddIns"/>
  <profile name="DG3" if="$DG3"/>
  <profile name="DG4" if="$DG4"/>
  <profile name="DG5" if="$DG5"/>
  <profile name="DG6" if="$DG6"/>
  <profile name="DG7" if="$DG7"/>
  <profile name="DG8" if="$DG8"/>
  <profile name="DG9" if="$DG9"/>
  <profile name="DG10" if="$DG10"/>
  <profile name="DG11" if="$DG11"/>
  <profile name="DG12" if="$DG12"/>
  <profile name="DG13" if="$DG13"/>
  <profile name="DG14" if="$PACE or $DH or $ECDH or active-authentication[@signature='ECDSA']"/>
  <profile name="DG15" if="$AA"/>
  <profile name="DG16" if="$DG16"/>
  <!-- Where a statement names no encoding, the cases of both run, and the file decides. -->
  <profile name="19794-5" if="not(files/@portrait='39794-5')"/>
  <profile name="39794-5" if="not(files/@portrait='19794-5')"/>
  <profile name="39794-4" if="not(files/@fingers='19794-4')"/>
  <profile name="39794-6" if="not(files/@irises='19794-6')"/>

  <suite file="procedures.xml" from="eac1"/>
  <suite file="doc9303-controls.xml"/>

  <!-- The data cases come first, since controls use the files that they have read. -->
  <rules>DOC9303_LDS_A_1 DOC9303_LDS_A_2 DOC9303_LDS_A_3 DOC9303_LDS_A_4 DOC9303_LDS_A_5</rules>
  <rules>DOC9303_LDS_B_1 DOC9303_LDS_B_2 DOC9303_LDS_B_3 DOC9303_LDS_B_4 DOC9303_LDS_B_5
         DOC9303_LDS_B_6 DOC9303_LDS_B_7 DOC9303_LDS_B_8 DOC9303_LDS_B_9 DOC9303_LDS_B_10
         DOC9303_LDS_B_11 DOC9303_LDS_B_12 DOC9303_LDS_B_13 DOC9303_LDS_B_14</rules>
  <rules>DOC9303_LDS_C_1 DOC9303_LDS_C_2 DOC9303_LDS_C_3 DOC9303_LDS_C_4 DOC9303_LDS_C_5
         DOC9303_LDS_C_6 DOC9303_LDS_C_7 DOC9303_LDS_C_8 DOC9303_LDS_C_9 DOC9303_LDS_C_10
         DOC9303_LDS_C_11 DOC9303_LDS_C_12 DOC9303_LDS_C_13 DOC9303_LDS_C_14 DOC9303_LDS_C_15
         DOC9303_LDS_C_16 DOC9303_LDS_C_17 DOC9303_LDS_C_18 DOC9303_LDS_C_19 DOC9303_LDS_C_20
         DOC9303_LDS_C_21 DOC9303_LDS_C_22 DOC9303_LDS_C_23 DOC9303_LDS_C_24
         DOC9303_LDS_C_25</rules>
  <rules>DOC9303_LDS_D_1 DOC9303_LDS_D_2 DOC9303_LDS_D_3 DOC9303_LDS_D_4 DOC9303_LDS_D_5
         DOC9303_LDS_D_6 DOC9303_LDS_D_7</rules>
  <rules>DOC9303_LDS_E_5 DOC9303_LDS_E_6 DOC9303_LDS_E_7</rules>
  <rules>DOC9303_LDS_G_12 DOC9303_LDS_G_13 DOC9303_LDS_G_14</rules>
  <rules>DOC9303_LDS_H_12 DOC9303_LDS_H_13 DOC9303_LDS_H_14 DOC9303_LDS_H_15</rules>
  <rules>DOC9303_LDS_I_1 DOC9303_LDS_I_2 DOC9303_LDS_I_3 DOC9303_LDS_I_4</rules>
  <rules>DOC9303_LDS_J_1 DOC9303_LDS_J_2 DOC9303_LDS_J_3 DOC9303_LDS_J_4 DOC9303_LDS_J_5</rules>
  <rules>DOC9303_LDS_K_1 DOC9303_LDS_K_2 DOC9303_LDS_K_3 DOC9303_LDS_K_4 DOC9303_LDS_K_5
         DOC9303_LDS_K_6 DOC9303_LDS_K_7 DOC9303_LDS_K_8</rules>
  <rules>DOC9303_LDS_N_1 DOC9303_LDS_N_2 DOC9303_LDS_N_3 DOC9303_LDS_N_4 DOC9303_LDS_N_5
         DOC9303_LDS_N_6 DOC9303_LDS_N_7 DOC9303_LDS_N_8 DOC9303_LDS_N_9 DOC9303_LDS_N_10
         DOC9303_LDS_N_11 DOC9303_LDS_N_12 DOC9303_LDS_N_13 DOC9303_LDS_N_14
         DOC9303_LDS_N_15</rules>
  <rules>DOC9303_LDS_O_1 DOC9303_LDS_O_2 DOC9303_LDS_O_3 DOC9303_LDS_O_4 DOC9303_LDS_O_5
         DOC9303_LDS_O_6 DOC9303_LDS_O_7 DOC9303_LDS_O_8 DOC9303_LDS_O_9 DOC9303_LDS_O_10
         DOC9303_LDS_O_11 DOC9303_LDS_O_12</rules>

  <suite file="DOC9303_ISO7816_A.xml"/>
  <suite file="DOC9303_ISO7816_B.xml"/>
  <suite file="DOC9303_ISO7816_C.xml"/>
  <suite file="DOC9303_ISO7816_D.xml"/>
  <suite file="DOC9303_ISO7816_E.xml"/>
  <suite file="DOC9303_ISO7816_I.xml"/>
  <suite file="DOC9303_ISO7816_O.xml"/>
  <suite file="DOC9303_ISO7816_P.xml"/>
  <suite file="DOC9303_ISO7816_Q.xml"/>
  <suite file="DOC9303_ISO7816_R.xml"/>
  <suite file="DOC9303_ISO7816_S.xml"/>
  <suite file="DOC9303_ISO7816_T.xml"/>
  <suite file="DOC9303_ISO7816_U.xml"/>
</plan>
