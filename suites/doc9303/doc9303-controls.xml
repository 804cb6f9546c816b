<?xml version="1.0" encoding="UTF-8"?>
<suite format="1" standard="ICAO Doc 9303, modelled on ICAO test standard Part 3 v3.2">
  <control id="EF_COM-exists">
    <purpose>EF.COM can be read in a session.</purpose>
    <given><open/></given>
    <read-binary n="1" sfi="EF.COM" le="1" expect="9000"/>
  </control>
</suite>
