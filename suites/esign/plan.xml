<?xml version="1.0" encoding="UTF-8"?>
<!-- Signature cards. -->
<plan format="1" name="esign" standard="BSI TR-03105 Part 3.4 v1.0"
      application="eSign" default="true">
  <profile name="eID" if="$eID"/>
  <profile name="eSign" if="$eSign"/>
  <profile name="ECDSA" if="$ECDSA"/>
  <profile name="RSA" if="$RSA"/>

  <suite file="esign-procedures.xml"/>
  <suite file="ESIGN_ISO7816_S.xml"/>
</plan>
