<?xml version="1.0" encoding="UTF-8"?>
<!-- SELECT under secure messaging, after BAC and after PACE. -->
<suite format="1" standard="ICAO Doc 9303, modelled on ICAO test standard Part 3 v3.2">

  <template>
    <row n="1" file="EF.COM" tag="60"/>
    <row n="6" file="EF.SOD" tag="77"/>
    <row n="7" file="DG1" tag="61"/>
    <row n="8" file="DG2" tag="75"/>
    <row n="9" file="DG3" tag="63" profile="DG3" eac="true"/>
    <row n="10" file="DG4" tag="76" profile="DG4" eac="true"/>
    <row n="11" file="DG5" tag="65" profile="DG5"/>
    <row n="12" file="DG6" tag="66" profile="DG6"/>
    <row n="13" file="DG7" tag="67" profile="DG7"/>
    <row n="14" file="DG8" tag="68" profile="DG8"/>
    <row n="15" file="DG9" tag="69" profile="DG9"/>
    <row n="16" file="DG10" tag="6A" profile="DG10"/>
    <row n="17" file="DG11" tag="6B" profile="DG11"/>
    <row n="18" file="DG12" tag="6C" profile="DG12"/>
    <row n="19" file="DG13" tag="6D" profile="DG13"/>
    <row n="20" file="DG14" tag="6E" profile="DG14"/>
    <row n="21" file="DG15" tag="6F" profile="DG15"/>
    <row n="22" file="DG16" tag="70" profile="DG16"/>

    <case id="DOC9303_ISO7816_D_{n}" profiles="ICAO {profile}" each="access-protocol"
          clause="Doc 9303-10, 3.6.2 and 3.6.3.1">
      <purpose>{file} can be selected by its identifier, and starts with the tag {tag}.</purpose>
      <reading only-with="eac">On a chip with EAC, Terminal Authentication comes first.</reading>
      <given><open/><authorise only-with="eac"/></given>
      <select n="1" file="{file}" expect="9000" may-be-guarded="{eac}"/>
      <read-binary n="2" le="1" expect="9000" data-size="1" data-start="{tag}"
                   may-be-guarded="{eac}"/>
    </case>
  </template>

  <case id="DOC9303_ISO7816_D_23" profiles="ICAO" each="access-protocol" controls="sound-session"
        clause="Doc 9303-10, 3.6.2">
    <purpose>SELECT of a file that does not exist is refused.</purpose>
    <reading>
      The refusal may come in plain: Doc 9303-11, 9.8.5 lets a chip end the session for reasons of
      its own.
    </reading>
    <given><open/></given>
    <apdu n="1" bytes="00A4020C020202" expect="refusal" answer="errors-either-way"/>
  </case>
</suite>
