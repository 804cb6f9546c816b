<?xml version="1.0" encoding="UTF-8"?>
<!-- No file can be read without PACE. -->
<!-- Plain reads ask for one byte, which no chip refuses for its Le. -->
<suite format="1" standard="ICAO Doc 9303, modelled on ICAO test standard Part 3 v3.2">

  <!-- A chip that refuses the application has shut all its files, and is still in the master file. -->
  <template>
    <row select="1" read="19" after="37" file="EF.COM" tag="60" control="COM-exists"/>
    <row select="2" read="20" after="38" file="EF.SOD" tag="77" control="SOD-exists"/>
    <row select="3" read="21" after="39" file="DG1" tag="61" control="DG1-exists"/>
    <row select="4" read="22" after="40" file="DG2" tag="75" control="DG2-exists"/>
    <row select="5" read="23" after="41" file="DG3" tag="63"
         control="DG3-exists" profile="DG3" eac="true"/>
    <row select="6" read="24" after="42" file="DG4" tag="76"
         control="DG4-exists" profile="DG4" eac="true"/>
    <row select="7" read="25" after="43" file="DG5" tag="65" control="DG5-exists" profile="DG5"/>
    <row select="8" read="26" after="44" file="DG6" tag="66" control="DG6-exists" profile="DG6"/>
    <row select="9" read="27" after="45" file="DG7" tag="67" control="DG7-exists" profile="DG7"/>
    <row select="10" read="28" after="46" file="DG8" tag="68" control="DG8-exists" profile="DG8"/>
    <row select="11" read="29" after="47" file="DG9" tag="69" control="DG9-exists" profile="DG9"/>
    <row select="12" read="30" after="48" file="DG10" tag="6A" control="DG10-exists" profile="DG10"/>
    <row select="13" read="31" after="49" file="DG11" tag="6B" control="DG11-exists" profile="DG11"/>
    <row select="14" read="32" after="50" file="DG12" tag="6C" control="DG12-exists" profile="DG12"/>
    <row select="15" read="33" after="51" file="DG13" tag="6D" control="DG13-exists" profile="DG13"/>
    <row select="16" read="34" after="52" file="DG14" tag="6E" control="DG14-exists" profile="DG14"/>
    <row select="17" read="35" after="53" file="DG15" tag="6F" control="DG15-exists" profile="DG15"/>
    <row select="18" read="36" after="54" file="DG16" tag="70" control="DG16-exists" profile="DG16"/>

    <case id="DOC9303_ISO7816_O_{select}" profiles="PACE {profile}" controls="{control}"
          clause="Doc 9303-11, 4.4.2">
      <purpose>Before PACE, SELECT of {file} gets 6982.</purpose>
      <select n="1" file="application" send="plain" expect="9000 refusal" skip-rest="on-error"/>
      <select n="2" file="{file}" send="plain" expect="6982"/>
    </case>

    <case id="DOC9303_ISO7816_O_{read}" profiles="PACE {profile}" controls="{control}"
          clause="Doc 9303-11, 4.4.2">
      <purpose>Before PACE, a read of {file} by its SFI gets 6982.</purpose>
      <select n="1" file="application" send="plain" expect="9000 refusal" skip-rest="on-error"/>
      <read-binary n="2" sfi="{file}" le="1" send="plain" expect="6982"/>
    </case>

    <case id="DOC9303_ISO7816_O_{after}" profiles="PACE {profile}" clause="Doc 9303-11, 4.2 and 9.8.3">
      <purpose>After PACE, a plain read of {file} is refused and ends the session.</purpose>
      <reading>
        Any refusal will do in step 2, because the chip may select the master file when the session
        ends. On a chip with EAC, DG3 and DG4 are read after Terminal Authentication.
      </reading>
      <given><open protocol="PACE"/><authorise only-with="eac"/></given>
      <read-binary n="1" sfi="{file}" le="6" expect="9000 6282" data-start="{tag}"
                   may-be-guarded="{eac}"/>
      <read-binary n="2" le="1" send="plain" expect="refusal"/>
      <read-binary n="3" sfi="{file}" le="6" expect="refusal" answer="plain"/>
    </case>
  </template>

  <case id="DOC9303_ISO7816_O_55" profiles="PACE PACE-CAM" controls="CardSecurity-exists"
        clause="Doc 9303-10, 3.11.4; Doc 9303-11, 4.4.2">
    <purpose>Before PACE, SELECT of EF.CardSecurity or the read after it gets 6982.</purpose>
    <reading>Table 34 of Doc 9303-10 restricts reading this file, but not selecting it.</reading>
    <select n="1" file="EF.CardSecurity" send="plain" expect="6982 9000"/>
    <read-binary n="2" if="previous-succeeded" le="1" send="plain" expect="6982"/>
  </case>

  <case id="DOC9303_ISO7816_O_56" profiles="PACE PACE-CAM" controls="CardSecurity-exists"
        clause="Doc 9303-10, 3.11.4; Doc 9303-11, 4.4.2">
    <purpose>Before PACE, a read of EF.CardSecurity by its SFI gets 6982.</purpose>
    <read-binary n="1" sfi="EF.CardSecurity" le="1" send="plain" expect="6982"/>
  </case>

  <!-- The profiles PACE-CAM and PACE-GM-IM choose the PACEInfos as well. -->
  <template>
    <row n="57" profiles="PACE-CAM" mapping="the chip authentication mapping"/>
    <row n="58" profiles="CardSecurity PACE-GM-IM" mapping="the generic or integrated mapping"/>

    <case id="DOC9303_ISO7816_O_{n}" profiles="PACE {profiles}" each="pace-info"
          clause="Doc 9303-10, 3.11.4; Doc 9303-11, 9.8.3">
      <purpose>
        After PACE with {mapping}, a plain read of EF.CardSecurity is refused and ends the session.
      </purpose>
      <given><open protocol="PACE" stay-in="master-file"/></given>
      <read-binary n="1" sfi="EF.CardSecurity" le="6" expect="9000" data-size="6"/>
      <read-binary n="2" le="1" send="plain" expect="refusal"/>
      <read-binary n="3" sfi="EF.CardSecurity" le="6" expect="refusal" answer="plain"/>
    </case>
  </template>
</suite>
