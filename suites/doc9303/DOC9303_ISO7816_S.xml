<?xml version="1.0" encoding="UTF-8"?>
<!-- EF.CardSecurity can be read after PACE, and not before. -->
<suite format="1" standard="ICAO Doc 9303, modelled on ICAO test standard Part 3 v3.2">

  <template>
    <row n="1" select="yes" step="2" way="SELECT and READ BINARY" even="yes"/>
    <row n="2" sfi="EF.CardSecurity" step="1" way="READ BINARY by SFI" even="yes"/>
    <row n="3" select="yes" step="2" way="SELECT and the odd READ BINARY" odd="OddIns"/>
    <row n="4" sfi="EF.CardSecurity" step="1" way="the odd READ BINARY by SFI" odd="OddIns"
         control="CardSecurity-exists"/>

    <case id="DOC9303_ISO7816_S_{n}" profiles="PACE PACE-CAM {odd}" controls="{control}"
          clause="Doc 9303-10, 3.6.3, 3.6.6 and 3.11.4">
      <purpose>After PACE, a terminal can read EF.CardSecurity with {way}.</purpose>
      <reading only-with="odd">
        By the notes of Doc 9303-10, 3.6.6, a chip may keep the odd instruction for offsets beyond
        32,767. So a refusal passes, with a remark.
      </reading>
      <given><open protocol="PACE" stay-in="master-file"/></given>
      <select only-with="select" n="1" file="EF.CardSecurity" expect="9000"/>
      <read-binary only-with="even" n="{step}" sfi="{sfi}" le="1"
                   expect="9000" data-size="1"/>
      <read-binary only-with="odd" n="{step}" sfi="{sfi}" odd="true" le="3"
                   expect="9000 refusal" data-object="53"/>
    </case>
  </template>

  <template>
    <row n="5" select="yes" step="2" way="SELECT and READ BINARY" le="1"/>
    <row n="6" sfi="EF.CardSecurity" step="1" way="READ BINARY by SFI" le="1"/>
    <row n="7" select="yes" step="2" way="SELECT and the odd READ BINARY" le="3"
         odd="true" profile="OddIns"/>
    <row n="8" sfi="EF.CardSecurity" step="1" way="the odd READ BINARY by SFI" le="3"
         odd="true" profile="OddIns"/>

    <case id="DOC9303_ISO7816_S_{n}" profiles="PACE PACE-CAM {profile}"
          controls="CardSecurity-exists" clause="Doc 9303-10, 3.11.4">
      <purpose>Before PACE, EF.CardSecurity cannot be read with {way}.</purpose>
      <select only-with="select" n="1" file="EF.CardSecurity" send="plain" expect="9000 refusal"/>
      <read-binary n="{step}" sfi="{sfi}" odd="{odd}" le="{le}" send="plain" expect="refusal"/>
    </case>
  </template>
</suite>
