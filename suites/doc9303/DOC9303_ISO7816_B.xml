<?xml version="1.0" encoding="UTF-8"?>
<suite format="1" standard="ICAO Doc 9303, modelled on ICAO test standard Part 3 v3.2">
  <case id="DOC9303_ISO7816_B_1" profiles="BAC">
    <purpose>Before BAC, selecting EF.COM is refused or succeeds.</purpose>
    <select n="1" file="application" send="plain" expect="9000"/>
    <select n="2" file="EF.COM" send="plain" expect="9000 checking-error"/>
  </case>
</suite>
