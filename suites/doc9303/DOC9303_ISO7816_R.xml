<?xml version="1.0" encoding="UTF-8"?>
<suite format="1" standard="ICAO Doc 9303, modelled on ICAO test standard Part 3 v3.2">
  <case id="DOC9303_ISO7816_R_1" profiles="AA">
    <purpose>Active Authentication succeeds in a session.</purpose>
    <given><open/><active-authentication/></given>
    <select n="1" file="EF.COM" expect="9000"/>
  </case>
</suite>
