<?xml version="1.0" encoding="UTF-8"?>
<!--
  A full passport under both plans: all sixteen data groups, BAC, PACE, EAC 1 and Active
  Authentication. Copy it to describe a real sample; doc/ics.md explains each line.
-->
<ics format="1">
  <sample id="DEMO-0005" vendor="Utopia" product="Specimen passport with every data group"/>

  <!-- One run covers both, and gives one report. -->
  <plans>doc9303 eac1</plans>

  <passwords>
    <mrz><![CDATA[
      PPUTOSPECIMEN<<SAMPLE<<<<<<<<<<<<<<<<<<<<<<<
      UT00000052UTO8001014F36010170000000001<<<<72
    ]]></mrz>
    <can>500540</can>
  </passwords>

  <!-- The first serves wherever PACE only opens the chip. Some cases run with each. -->
  <access bac="yes">
    <pace mapping="generic" parameters="secp256r1" cipher="AES-128"/>
    <pace mapping="chip-authentication" parameters="secp256r1" cipher="AES-128"/>
    <pace mapping="integrated" parameters="secp256r1" cipher="AES-256"/>
    <pace mapping="generic" parameters="modp1024-160" explicit="yes" cipher="3DES"/>
  </access>

  <chip-authentication set-at-for-3des="no" explicit-key-selection="no">
    <key parameters="secp256r1" cipher="AES-128 3DES"/>
  </chip-authentication>

  <!-- The path of the certificate set starts at this file's folder. -->
  <terminal-authentication certificates="../certsets/ecdsa" date-validation="yes"
                           link-domain-parameters="yes">
    <algorithm signature="ECDSA" curve="brainpoolP256r1" hash="SHA-256"/>
  </terminal-authentication>

  <active-authentication signature="ECDSA" curve="secp256r1" hash="SHA-256"/>

  <!-- DG1, DG2, DG14 and DG15 follow from the rest. -->
  <files master-file="yes" ef-atr-info="yes" ef-dir="yes"
         dg3="yes" dg4="yes" dg5="yes" dg6="yes" dg7="yes" dg8="yes" dg9="yes"
         dg10="yes" dg11="yes" dg12="yes" dg13="yes" dg16="yes"
         portrait="19794-5" fingers="19794-4" irises="19794-6"/>

  <!-- With extended length, large reads save APDUs. -->
  <commands odd-ins="yes" extended-length="yes" read-size="1000"/>
</ics>
