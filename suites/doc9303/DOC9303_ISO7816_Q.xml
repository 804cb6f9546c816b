<?xml version="1.0" encoding="UTF-8"?>
<!-- EF.CardAccess is open to anyone, straight after a reset. -->
<suite format="1" standard="ICAO Doc 9303, modelled on ICAO test standard Part 3 v3.2">

  <template>
    <row n="1" select="yes" step="2" way="SELECT and READ BINARY" even="yes"/>
    <row n="2" sfi="EF.CardAccess" step="1" way="READ BINARY by SFI" even="yes"/>
    <row n="3" select="yes" step="2" way="SELECT and the odd READ BINARY" odd="OddIns"/>
    <row n="4" sfi="EF.CardAccess" step="1" way="the odd READ BINARY by SFI" odd="OddIns"
         control="CardAccess-exists"/>

    <case id="DOC9303_ISO7816_Q_{n}" profiles="PACE {odd}" controls="{control}"
          clause="Doc 9303-10, 3.6.3, 3.6.6 and 3.11.3">
      <purpose>Anyone can read EF.CardAccess with {way}.</purpose>
      <reading only-with="odd">
        By the notes of Doc 9303-10, 3.6.6, a chip may keep the odd instruction for offsets beyond
        32,767. So a refusal passes, with a remark.
      </reading>
      <select only-with="select" n="1" file="EF.CardAccess" send="plain" expect="9000"/>
      <read-binary only-with="even" n="{step}" sfi="{sfi}" le="1" send="plain"
                   expect="9000" data-size="1" data-start="31"/>
      <read-binary only-with="odd" n="{step}" sfi="{sfi}" odd="true" le="3" send="plain"
                   expect="9000 refusal" data-object="53" object-start="31"/>
    </case>
  </template>
</suite>
