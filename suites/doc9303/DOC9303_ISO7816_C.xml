<?xml version="1.0" encoding="UTF-8"?>
<!-- BAC, and secure messaging after it. -->
<suite format="1" standard="ICAO Doc 9303, modelled on ICAO test standard Part 3 v3.2">

  <case id="DOC9303_ISO7816_C_1" profiles="BAC" clause="Doc 9303-11, 4.3.1 and 4.3.4.1">
    <purpose>Each GET CHALLENGE gives eight new bytes.</purpose>
    <given><perform procedure="select-application"/></given>
    <get-challenge n="1" send="plain" expect="9000" data-size="8"/>
    <get-challenge n="2" send="plain" expect="9000" data-size="8" differs-from="1"/>
  </case>

  <case id="DOC9303_ISO7816_C_2" profiles="BAC" clause="Doc 9303-11, 4.3.1 and 4.3.4.2">
    <purpose>BAC succeeds, and secure messaging starts with its keys.</purpose>
    <given><perform procedure="select-application"/></given>
    <bac-challenge n="1" expect="9000"/>
    <bac-authenticate n="2" expect="9000"/>
    <select n="3" file="EF.COM" expect="9000"/>
  </case>

  <!-- After a failure DG2 is tried, because no file of the master file has its SFI. -->
  <case id="DOC9303_ISO7816_C_3" profiles="BAC" controls="bac-works"
        clause="Doc 9303-11, 4.3.1, step 3">
    <purpose>BAC with the keys of another MRZ is refused, and opens nothing.</purpose>
    <reading>The data is made wrong in the commonest way: by another document number.</reading>
    <given><perform procedure="select-application"/></given>
    <bac-challenge n="1" expect="9000"/>
    <bac-authenticate n="2" mrz="wrong" expect="refusal"/>
    <read-binary n="3" sfi="DG2" le="1" send="plain" expect="refusal"/>
  </case>

  <case id="DOC9303_ISO7816_C_4" profiles="BAC" controls="bac-works"
        clause="Doc 9303-11, 4.3.1, step 3c">
    <purpose>BAC is refused without a challenge, and with one that a newer has replaced.</purpose>
    <reading>Step 1 answers eight zero bytes, and step 4 the challenge of step 2.</reading>
    <given><perform procedure="select-application"/></given>
    <bac-authenticate n="1" expect="refusal"/>
    <reset/>
    <bac-challenge n="2" expect="9000"/>
    <get-challenge n="3" send="plain" expect="9000"/>
    <bac-authenticate n="4" expect="refusal"/>
  </case>

  <case id="DOC9303_ISO7816_C_6" profiles="BAC" controls="bac-works"
        clause="Doc 9303-11, 4.3.1, step 3a">
    <purpose>BAC with a wrong checksum is refused, and opens nothing.</purpose>
    <reading>The chip must check the checksum, so 9000 is a failure.</reading>
    <given><perform procedure="select-application"/></given>
    <bac-challenge n="1" expect="9000"/>
    <bac-authenticate n="2" expect="refusal"><edit at="plain" change="last-byte"/></bac-authenticate>
    <read-binary n="3" sfi="DG2" le="1" send="plain" expect="refusal"/>
  </case>

  <!-- The terminal checks the objects, their order, the padding and the MAC of every answer. -->
  <template>
    <row n="8" sfi="EF.COM" command="READ BINARY by SFI" step="1" even="yes"/>
    <row n="9" sfi="EF.COM" command="the odd READ BINARY by SFI" step="1" odd="OddIns"
         control="COM-exists"/>
    <row n="10" select="yes" command="SELECT and to READ BINARY" step="2" even="yes"/>
    <row n="11" select="yes" command="SELECT and to the odd READ BINARY" step="2" odd="OddIns"/>

    <case id="DOC9303_ISO7816_C_{n}" profiles="BAC {odd}" controls="{control}"
          clause="Doc 9303-11, 9.8.4 and 9.8.6">
      <purpose>The answer to {command} is correctly protected.</purpose>
      <reading only-with="odd">
        By the notes of Doc 9303-10, 3.6.6, a chip may keep the odd instruction for offsets beyond
        32,767. So a refusal passes, with a remark.
      </reading>
      <given><open protocol="BAC"/></given>
      <select only-with="select" n="1" file="EF.COM" expect="9000"/>
      <read-binary only-with="even" n="{step}" sfi="{sfi}" le="6" expect="9000"
                   data-size="6" data-start="60"/>
      <read-binary only-with="odd" n="{step}" sfi="{sfi}" odd="true" le="6" expect="9000 refusal"
                   data-object="53" object-start="60"/>
    </case>
  </template>

  <!--
    A chip that keeps its keys may have counted the spoilt command once, twice or not at all, and
    does the same with each further one. Step 2 tries the three values in this order.
  -->
  <template>
    <row n="12" select="SELECT" flaw="without a MAC" mac="remove"/>
    <row n="13" select="SELECT" flaw="with a wrong MAC" mac="last-byte"/>
    <row n="14" select="SELECT" flaw="with a wrong send sequence counter" counter="+1"/>
    <row n="17" read="READ BINARY" flaw="without a MAC" mac="remove"/>
    <row n="18" read="READ BINARY" flaw="with a wrong MAC" mac="last-byte"/>

    <case id="DOC9303_ISO7816_C_{n}" profiles="BAC" controls="sound-session"
          clause="Doc 9303-11, 9.8.3 and 9.8.5">
      <purpose>{select}{read} {flaw} is refused in plain, and ends the session.</purpose>
      <given><open protocol="BAC"/></given>
      <select only-with="select" n="1" file="EF.COM" expect="refusal" answer="plain">
        <edit only-with="mac" at="wire" object="8E" change="{mac}"/>
        <edit only-with="counter" at="sm" counter="{counter}"/>
      </select>
      <read-binary only-with="read" n="1" sfi="EF.COM" le="6" expect="refusal" answer="plain">
        <edit at="wire" object="8E" change="{mac}"/>
      </read-binary>
      <read-binary n="2" sfi="EF.COM" le="6" expect="refusal" answer="plain"/>
      <read-binary n="2" sfi="EF.COM" le="6" expect="refusal" answer="plain">
        <edit at="sm" counter="+2"/>
      </read-binary>
      <read-binary n="2" sfi="EF.COM" le="6" expect="refusal" answer="plain">
        <edit at="sm" counter="-3"/>
      </read-binary>
    </case>
  </template>

  <case id="DOC9303_ISO7816_C_16" profiles="BAC" controls="sound-session"
        clause="Doc 9303-11, 4.3.2 and 9.8.3">
    <purpose>A plain SELECT ends the session, and opens nothing.</purpose>
    <reading>The chip may carry the SELECT out or refuse it, but the session must end.</reading>
    <given><open protocol="BAC"/></given>
    <select n="1" file="EF.COM" send="plain" expect="9000 refusal"/>
    <read-binary n="2" sfi="EF.COM" le="6" expect="refusal" answer="plain"/>
    <read-binary n="3" sfi="DG2" le="1" send="plain" expect="refusal"/>
  </case>
</suite>
