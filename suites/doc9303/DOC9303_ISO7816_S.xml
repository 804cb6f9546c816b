<?xml version="1.0" encoding="UTF-8"?>
<suite format="1" standard="ICAO Doc 9303, modelled on ICAO test standard Part 3 v3.2">
  <case id="DOC9303_ISO7816_S_1" profiles="PACE PACE-CAM">
    <purpose>After PACE, EF.CardSecurity can be selected and read.</purpose>
    <given><open protocol="PACE"/></given>
    <select n="1" file="master-file" expect="9000"/>
    <select n="2" file="EF.CardSecurity" expect="9000"/>
    <read-binary n="3" le="1" expect="9000"/>
  </case>
</suite>
