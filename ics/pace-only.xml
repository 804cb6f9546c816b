<?xml version="1.0" encoding="UTF-8"?>
<!-- A passport with PACE alone and without EAC. It needs no certificates. -->
<ics format="1">
  <sample id="DEMO-0006" vendor="Utopia" product="Specimen passport with PACE alone"/>
  <plans>doc9303</plans>

  <passwords>
    <mrz><![CDATA[
      PPUTOSPECIMEN<<SAMPLE<<<<<<<<<<<<<<<<<<<<<<<
      UT00000063UTO8001014M3601017<<<<<<<<<<<<<<06
    ]]></mrz>
    <can>500540</can>
  </passwords>

  <access bac="no">
    <pace mapping="generic" parameters="secp256r1" cipher="AES-128"/>
  </access>

  <active-authentication signature="ECDSA" curve="secp256r1" hash="SHA-256"/>

  <files master-file="yes" ef-atr-info="yes" ef-dir="yes"
         dg3="no" dg4="no" dg5="no" dg6="no" dg7="no" dg8="no" dg9="no"
         dg10="no" dg11="yes" dg12="yes" dg13="no" dg16="no"
         portrait="39794-5"/>
  <commands odd-ins="yes" extended-length="yes"/>

  <!-- This shapes only the simulated chip. -->
  <simulation lds-version="1.8"/>
</ics>
