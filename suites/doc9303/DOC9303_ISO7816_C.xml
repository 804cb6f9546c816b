<?xml version="1.0" encoding="UTF-8"?>
<suite format="1" standard="ICAO Doc 9303, modelled on ICAO test standard Part 3 v3.2">
  <case id="DOC9303_ISO7816_C_1" profiles="BAC">
    <purpose>The chip gives a new challenge each time.</purpose>
    <select n="1" file="application" send="plain" expect="9000"/>
    <get-challenge n="2" send="plain" expect="9000"/>
    <get-challenge n="3" send="plain" expect="9000" differs-from="2"/>
  </case>
</suite>
