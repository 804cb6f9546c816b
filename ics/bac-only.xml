<?xml version="1.0" encoding="UTF-8"?>
<!-- A passport of the first generation: BAC alone, and Active Authentication with RSA. -->
<ics format="1">
  <sample id="DEMO-0007" vendor="Utopia" product="Specimen passport with BAC alone"/>
  <plans>doc9303</plans>

  <passwords>
    <mrz><![CDATA[
      PPUTOSPECIMEN<<SAMPLE<<<<<<<<<<<<<<<<<<<<<<<
      UT00000074UTO8001014<3601017<<<<<<<<<<<<<<04
    ]]></mrz>
  </passwords>

  <access bac="yes"/>

  <active-authentication signature="RSA" bits="1024" hash="SHA-1"/>

  <files master-file="no" ef-atr-info="no" ef-dir="no"
         dg3="no" dg4="no" dg5="no" dg6="no" dg7="yes" dg8="no" dg9="no"
         dg10="no" dg11="yes" dg12="yes" dg13="no" dg16="no"
         portrait="19794-5"/>
  <commands odd-ins="no" extended-length="no"/>
</ics>
