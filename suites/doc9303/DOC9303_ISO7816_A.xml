<?xml version="1.0" encoding="UTF-8"?>
<suite format="1" standard="ICAO Doc 9303, modelled on ICAO test standard Part 3 v3.2">
  <case id="DOC9303_ISO7816_A_1" profiles="BAC">
    <purpose>The application can be selected by its name.</purpose>
    <select n="1" file="application" send="plain" expect="9000"/>
  </case>
</suite>
