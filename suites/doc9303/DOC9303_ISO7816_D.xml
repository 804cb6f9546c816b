<?xml version="1.0" encoding="UTF-8"?>
<suite format="1" standard="ICAO Doc 9303, modelled on ICAO test standard Part 3 v3.2">
  <case id="DOC9303_ISO7816_D_1" profiles="ICAO">
    <purpose>EF.COM can be selected in a session.</purpose>
    <given><open/></given>
    <select n="1" file="EF.COM" expect="9000"/>
    <read-binary n="2" le="1" expect="9000" data-start="60"/>
  </case>
</suite>
