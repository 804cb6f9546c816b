<?xml version="1.0" encoding="UTF-8"?>
<suite format="1" standard="ICAO Doc 9303, modelled on ICAO test standard Part 3 v3.2">
  <case id="DOC9303_ISO7816_Q_1" profiles="PACE">
    <purpose>Anyone can select and read EF.CardAccess.</purpose>
    <select n="1" file="EF.CardAccess" send="plain" expect="9000"/>
    <read-binary n="2" le="1" send="plain" expect="9000"/>
  </case>
</suite>
