<?xml version="1.0" encoding="UTF-8"?>
<suite format="1" standard="ICAO Doc 9303, modelled on ICAO test standard Part 3 v3.2">
  <case id="DOC9303_ISO7816_P_1" profiles="PACE">
    <purpose>PACE with the MRZ succeeds.</purpose>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" expect="9000"/>
    <pace-key n="4" expect="9000"/>
    <pace-token n="5" expect="9000"/>
  </case>
</suite>
