<?xml version="1.0" encoding="UTF-8"?>
<!-- Chip Authentication. The other cases of this unit are those of I and II in the plan eac1. -->
<suite format="1" standard="ICAO Doc 9303, modelled on ICAO test standard Part 3 v3.2">

  <case id="DOC9303_ISO7816_I_15" profiles="PACE-CAM CA_KAT" each="pace-info 3des-key"
        clause="Doc 9303-11, 4.4, 6.2.2 and 6.2.4.1">
    <purpose>
      After PACE with the chip authentication mapping, MSE:Set KAT brings new session keys.
    </purpose>
    <given><open protocol="PACE"/></given>
    <set-kat n="1" expect="9000"/>
    <read-binary n="2" sfi="DG1" le="1" keys="new" expect="9000" data-start="61"/>
  </case>

  <case id="DOC9303_ISO7816_I_30" profiles="PACE-CAM CA_ATGA" each="pace-info ca-info"
        clause="Doc 9303-11, 4.4, 6.2.2 and 6.2.4.2">
    <purpose>
      After PACE with the chip authentication mapping, MSE:Set AT and GENERAL AUTHENTICATE bring new
      session keys.
    </purpose>
    <given><open protocol="PACE"/></given>
    <set-at-for-ca n="1" expect="9000"/>
    <general-authenticate n="2" expect="9000" data-object="7C"/>
    <read-binary n="3" sfi="DG1" le="1" keys="new" expect="9000" data-start="61"/>
  </case>
</suite>
