<?xml version="1.0" encoding="UTF-8"?>
<!--
  An identity card with a TD1, and all biometric data in ISO/IEC 39794. It has Chip
  Authentication but no Terminal Authentication, so it needs no certificates.
-->
<ics format="1">
  <sample id="DEMO-0008" vendor="Utopia" product="Specimen identity card with a TD1"/>

  <!-- Not eac1: its cases on DG3 and DG4 demand ISO/IEC 19794. -->
  <plans>doc9303</plans>

  <passwords>
    <mrz><![CDATA[
      IDUTOUT00000085<<<<<<<<<<<<<<<
      8001014F3601017UTO<<<<<<<<<<<2
      SPECIMEN<<SAMPLE<<<<<<<<<<<<<<
    ]]></mrz>
    <can>123456</can>
  </passwords>

  <!-- MSE:Set AT carries the id of the parameters, though there is only one set. -->
  <access bac="no" name-parameters="yes">
    <pace mapping="generic" parameters="secp256r1" cipher="AES-128"/>
  </access>

  <chip-authentication set-at-for-3des="no" explicit-key-selection="no">
    <key parameters="secp256r1" cipher="AES-128 3DES"/>
  </chip-authentication>

  <files master-file="yes" ef-atr-info="yes" ef-dir="yes"
         dg3="yes" dg4="yes" dg5="no" dg6="no" dg7="no" dg8="no" dg9="no"
         dg10="no" dg11="no" dg12="no" dg13="no" dg16="no"
         portrait="39794-5" fingers="39794-4" irises="39794-6"/>
  <commands odd-ins="no" extended-length="yes"/>

  <!-- This shapes only the simulated chip. -->
  <simulation lds-version="1.8"/>
</ics>
