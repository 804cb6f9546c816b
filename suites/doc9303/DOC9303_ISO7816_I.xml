<?xml version="1.0" encoding="UTF-8"?>
<suite format="1" standard="ICAO Doc 9303, modelled on ICAO test standard Part 3 v3.2">
  <case id="DOC9303_ISO7816_I_15" profiles="PACE-CAM CA_KAT" each="pace-info 3des-key">
    <purpose>After PACE with the chip authentication mapping, MSE:Set KAT brings new session
      keys.</purpose>
    <given><open protocol="PACE"/></given>
    <set-kat n="1" expect="9000"/>
    <select n="2" file="EF.COM" keys="new" expect="9000"/>
  </case>
</suite>
