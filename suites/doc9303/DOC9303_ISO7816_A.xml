<?xml version="1.0" encoding="UTF-8"?>
<!-- Selecting the eMRTD application. -->
<suite format="1" standard="ICAO Doc 9303, modelled on ICAO test standard Part 3 v3.2">

  <case id="DOC9303_ISO7816_A_1" profiles="BAC" clause="Doc 9303-10, 3.6.1.2 and 4.1">
    <purpose>Before BAC, the application can be selected by its name.</purpose>
    <select n="1" file="application" send="plain" expect="9000"/>
  </case>

  <case id="DOC9303_ISO7816_A_2" profiles="BAC PACE" clause="Doc 9303-10, 3.6.1.2; Doc 9303-11, 4.2">
    <purpose>A chip with BAC and PACE lets the application be selected without PACE.</purpose>
    <reading>
      A_1 to A_3 all select the application. This one does it as a terminal that has looked at
      EF.CardAccess and chosen BAC.
    </reading>
    <read-binary n="1" sfi="EF.CardAccess" le="1" send="plain" expect="9000 refusal"/>
    <select n="2" file="application" send="plain" expect="9000"/>
  </case>

  <case id="DOC9303_ISO7816_A_3" profiles="PACE" clause="Doc 9303-10, 3.6.1.2; Doc 9303-11, 4.2">
    <purpose>After PACE, the application can be selected by its name.</purpose>
    <reading>
      A_1 to A_3 all select the application. This one does it under secure messaging, since a chip
      without BAC may refuse it before PACE.
    </reading>
    <given><open protocol="PACE" stay-in="master-file"/></given>
    <select n="1" file="application" expect="9000"/>
    <read-binary n="2" sfi="DG1" le="1" expect="9000" data-start="61"/>
  </case>
</suite>
