<?xml version="1.0" encoding="UTF-8"?>
<suite format="1" standard="ICAO Doc 9303, modelled on ICAO test standard Part 3 v3.2">
  <case id="DOC9303_ISO7816_T_1" profiles="EFATR">
    <purpose>Anyone can select and read EF.ATR/INFO.</purpose>
    <select n="1" file="EF.ATR/INFO" send="plain" expect="9000"/>
    <read-binary n="2" le="1" send="plain" expect="9000"/>
  </case>
</suite>
