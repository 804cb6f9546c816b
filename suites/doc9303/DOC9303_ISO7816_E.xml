<?xml version="1.0" encoding="UTF-8"?>
<!-- READ BINARY under secure messaging, after BAC and after PACE. -->
<suite format="1" standard="ICAO Doc 9303, modelled on ICAO test standard Part 3 v3.2">

  <case id="DOC9303_ISO7816_E_1" profiles="ICAO" each="access-protocol" clause="Doc 9303-10, 3.6.3.1">
    <purpose>READ BINARY gives as many bytes of the selected EF.COM as it asks for.</purpose>
    <given><open/></given>
    <select n="1" file="EF.COM" expect="9000"/>
    <read-binary n="2" le="1" expect="9000" data-size="1" data-start="60"/>
  </case>

  <case id="DOC9303_ISO7816_E_3" profiles="ICAO" each="access-protocol" controls="sound-session"
        clause="Doc 9303-10, 3.5 and 3.6.3.1">
    <purpose>A read at an offset beyond the end of EF.COM is refused.</purpose>
    <given><open/></given>
    <select n="1" file="EF.COM" expect="9000"/>
    <read-binary n="2" offset="32767" le="1" expect="refusal" answer="errors-either-way"/>
  </case>

  <case id="DOC9303_ISO7816_E_4" profiles="ICAO" each="access-protocol" controls="sound-session"
        clause="Doc 9303-10, 3.6.3.1; Doc 9303-11, 9.8.4">
    <purpose>A read of more bytes than EF.COM has gives the file, protected, or is refused.</purpose>
    <reading>ISO/IEC 7816-4 allows the data with 9000 or 6282, and an error such as 6Cxx.</reading>
    <given><open/></given>
    <select n="1" file="EF.COM" expect="9000"/>
    <read-binary n="2" le="224" expect="9000 6282 refusal" data-start="60"
                 answer="errors-either-way"/>
  </case>

  <template>
    <row n="5" file="EF.COM" tag="60"/>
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

    <case id="DOC9303_ISO7816_E_{n}" profiles="ICAO {profile}" each="access-protocol"
          clause="Doc 9303-10, 3.5.1 and 3.6.3.2">
      <purpose>{file} can be read by its SFI, and starts with the tag {tag}.</purpose>
      <reading only-with="eac">
        On a chip with EAC, Terminal Authentication comes first. The file is the one that has this SFI.
      </reading>
      <given><open/><authorise only-with="eac"/></given>
      <read-binary n="1" sfi="{file}" le="1" expect="9000" data-size="1" data-start="{tag}"
                   may-be-guarded="{eac}"/>
    </case>
  </template>
</suite>
