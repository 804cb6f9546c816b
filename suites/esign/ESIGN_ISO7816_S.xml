<?xml version="1.0" encoding="UTF-8"?>
<!--
  Unit ESIGN_ISO7816_S, in the prescribed order. <card> is the state that a case starts from.
  "after" names the case without whose pass that state, or a refusal in it, would prove nothing.
-->
<suite format="1" standard="BSI TR-03105 Part 3.4 v1.0">

  <case id="ESIGN_ISO7816_S_1" version="eSign_1.0" profiles="eSign" irreversible="true">
    <purpose>A card without PIN and key takes its first eSign-PIN.</purpose>
    <given>
      <card pin="absent" key="absent"/>
      <gap password="PIN" dv="S_DV_CERT_01" terminal="S_ST_CERT_01"/><select-esign/>
    </given>
    <set-pin n="1" expect="9000"/>
  </case>

  <case id="ESIGN_ISO7816_S_2" version="eSign_1.0" profiles="eID eSign" irreversible="true"
        after="ESIGN_ISO7816_S_1">
    <purpose>
      An authorised authentication terminal has a key generated, and gets its public half.
    </purpose>
    <reading>
      The command asks for data, which the printed APDU forgets: object 97 is added. The CHATs of
      set S_02 have the length 12, not the printed 0E. Domain parameters that come with the key must
      be those of its curve.
    </reading>
    <given>
      <card pin="present" key="absent"/>
      <gap password="PIN" dv="S_DV_CERT_02" terminal="S_AT_CERT_02"/><select-esign/>
    </given>
    <generate-key n="1" expect="9000"/>
  </case>

  <case id="ESIGN_ISO7816_S_3" version="eSign_1.0" profiles="eSign" irreversible="true"
        after="ESIGN_ISO7816_S_1">
    <purpose>The eSign-PIN is accepted in a session that the CAN opened.</purpose>
    <given>
      <card pin="present"/>
      <gap password="CAN" dv="S_DV_CERT_01" terminal="S_ST_CERT_01"/><select-esign/>
    </given>
    <verify-pin n="1" expect="9000"/>
  </case>

  <case id="ESIGN_ISO7816_S_4" version="eSign_1.0" profiles="eSign" irreversible="true"
        after="ESIGN_ISO7816_S_2">
    <purpose>
      After the eSign-PIN the card signs a hash, and the signature fits the key that it generated.
    </purpose>
    <reading>
      The command asks for data, which the printed APDU forgets: object 97 is added.
    </reading>
    <given>
      <card pin="present" key="present"/>
      <gap password="CAN" dv="S_DV_CERT_01" terminal="S_ST_CERT_01"/><select-esign/>
    </given>
    <verify-pin n="1" expect="9000"/>
    <compute-signature n="2" expect="9000"/>
    <verify-signature n="3"/>
  </case>

  <case id="ESIGN_ISO7816_S_5" version="eSign_1.0" profiles="eSign" irreversible="true"
        after="ESIGN_ISO7816_S_3">
    <purpose>The eSign-PIN can be changed, and the new one outlasts a power cycle.</purpose>
    <reading>
      The old and the new PIN are sent one after the other, with nothing between them.
    </reading>
    <given>
      <card pin="present"/>
      <gap password="CAN" dv="S_DV_CERT_01" terminal="S_ST_CERT_01"/><select-esign/>
    </given>
    <change-pin n="1" pin="new" expect="9000"/>
    <reset n="2"/>
    <verify-pin n="3" pin="new" expect="9000"/>
  </case>

  <case id="ESIGN_ISO7816_S_6" version="eSign_1.0" profiles="eSign" irreversible="true"
        after="ESIGN_ISO7816_S_3">
    <purpose>The holder of the eID-PIN can have the eSign-PIN terminated.</purpose>
    <given>
      <card pin="present"/>
      <gap password="PIN" dv="S_DV_CERT_01" terminal="S_ST_CERT_01"/><select-esign/>
    </given>
    <terminate-pin n="1" expect="9000"/>
  </case>

  <case id="ESIGN_ISO7816_S_7" version="eSign_1.0" profiles="eSign" irreversible="true"
        after="ESIGN_ISO7816_S_6">
    <purpose>Once the eSign-PIN is gone, the key can be terminated too.</purpose>
    <given>
      <card pin="absent" key="present"/>
      <gap password="PIN" dv="S_DV_CERT_01" terminal="S_ST_CERT_01"/><select-esign/>
    </given>
    <terminate-key n="1" expect="9000"/>
  </case>

  <case id="ESIGN_ISO7816_S_8" version="eSign_1.0" profiles="eID eSign" irreversible="true"
        after="ESIGN_ISO7816_S_7">
    <purpose>No key is generated while there is no eSign-PIN to guard it.</purpose>
    <reading>
      The command asks for data, which the printed APDU forgets: object 97 is added.
    </reading>
    <given>
      <card pin="absent" key="absent"/>
      <gap password="PIN" dv="S_DV_CERT_02" terminal="S_AT_CERT_02"/><select-esign/>
    </given>
    <generate-key n="1" expect="6982 6984"/>
  </case>

  <case id="ESIGN_ISO7816_S_9" version="eSign_1.0" profiles="eSign" irreversible="true"
        after="ESIGN_ISO7816_S_6">
    <purpose>An eSign-PIN that is not there cannot be verified.</purpose>
    <given>
      <card pin="absent"/>
      <gap password="CAN" dv="S_DV_CERT_01" terminal="S_ST_CERT_01"/><select-esign/>
    </given>
    <verify-pin n="1" expect="6984 6982 6A88"/>
  </case>

  <case id="ESIGN_ISO7816_S_10" version="eSign_1.0" profiles="eSign" irreversible="true"
        after="ESIGN_ISO7816_S_7">
    <purpose>
      A first eSign-PIN that is too short is refused, leaves none behind, and does not bar a proper
      one.
    </purpose>
    <reading>"Other error" is any status from 6300 to 6FFF. The short PIN is not padded.</reading>
    <given>
      <card pin="absent" key="absent"/>
      <gap password="PIN" dv="S_DV_CERT_01" terminal="S_ST_CERT_01"/><select-esign/>
    </given>
    <set-pin n="1" pin="short" expect="6A80 6A87 6982 error"/>
    <run-case n="2" case="ESIGN_ISO7816_S_9"/>
    <run-case n="3" case="ESIGN_ISO7816_S_1"/>
  </case>

  <case id="ESIGN_ISO7816_S_11" version="eSign_1.0" profiles="eSign" irreversible="true"
        after="ESIGN_ISO7816_S_3">
    <purpose>An eSign-PIN cannot be replaced by setting another, and stays as it was.</purpose>
    <reading>
      Step 2 also selects the application again. In step 3, X must be one less than the retry
      counter in the ICS.
    </reading>
    <given>
      <card pin="present" key="absent"/>
      <gap password="PIN" dv="S_DV_CERT_01" terminal="S_ST_CERT_01"/><select-esign/>
    </given>
    <set-pin n="1" pin="new" expect="6982 6984"/>
    <reset n="2">
      <gap password="CAN" dv="S_DV_CERT_01" terminal="S_ST_CERT_01"/><select-esign/>
    </reset>
    <verify-pin n="3" pin="new" expect="63CX" counts-down="true"/>
    <verify-pin n="4" expect="9000"/>
  </case>

  <case id="ESIGN_ISO7816_S_12" version="eSign_1.0" profiles="eSign" irreversible="true"
        after="ESIGN_ISO7816_S_4">
    <purpose>Without a key the card signs nothing, even after the right eSign-PIN.</purpose>
    <reading>
      The command asks for data, which the printed APDU forgets: object 97 is added.
    </reading>
    <given>
      <card pin="present" key="absent"/>
      <gap password="CAN" dv="S_DV_CERT_01" terminal="S_ST_CERT_01"/><select-esign/>
    </given>
    <verify-pin n="1" expect="9000"/>
    <compute-signature n="2" expect="6984 6982"/>
  </case>

  <case id="ESIGN_ISO7816_S_13" version="eSign_1.0" profiles="eID eSign" irreversible="true"
        after="ESIGN_ISO7816_S_2">
    <purpose>
      A terminal that may not install a qualified certificate gets no key generated, while one that
      may still does.
    </purpose>
    <reading>
      The command asks for data, which the printed APDU forgets: object 97 is added.
    </reading>
    <given>
      <card pin="present" key="absent"/>
      <gap password="PIN" dv="S_DV_CERT_02" terminal="S_AT_CERT_02a"/><select-esign/>
    </given>
    <generate-key n="1" expect="6982"/>
    <run-case n="2" case="ESIGN_ISO7816_S_2"/>
  </case>

  <case id="ESIGN_ISO7816_S_14" version="eSign_1.0" profiles="eSign" irreversible="true"
        after="ESIGN_ISO7816_S_5">
    <purpose>A change to an eSign-PIN that is too short is refused, and the old one stays.</purpose>
    <reading>"Other error" is any status from 6300 to 6FFF. The short PIN is not padded.</reading>
    <given>
      <card pin="present"/>
      <gap password="CAN" dv="S_DV_CERT_01" terminal="S_ST_CERT_01"/><select-esign/>
    </given>
    <change-pin n="1" pin="short" expect="6A80 6A87 6982 error"/>
    <reset n="2"/>
    <verify-pin n="3" expect="9000"/>
  </case>

  <case id="ESIGN_ISO7816_S_15" version="eSign_1.0" profiles="eSign" irreversible="true"
        after="ESIGN_ISO7816_S_3">
    <purpose>Each wrong eSign-PIN costs one try, until it is blocked.</purpose>
    <reading>
      The counter must fall by exactly one from the value in the ICS, so only the last try may be
      answered with 63C0, 6983 or 6982.
    </reading>
    <given>
      <card pin="present"/>
      <gap password="CAN" dv="S_DV_CERT_01" terminal="S_ST_CERT_01"/><select-esign/>
    </given>
    <verify-pin n="1" pin="wrong" expect="63CX" counts-down="true"/>
    <verify-pin n="2" pin="wrong" expect="63CX 6983 6982" counts-down="true" repeat="until-blocked"/>
  </case>

  <case id="ESIGN_ISO7816_S_16" version="eSign_1.0" profiles="eSign" irreversible="true"
        after="ESIGN_ISO7816_S_15">
    <purpose>A blocked eSign-PIN is refused even if it is the right one.</purpose>
    <given>
      <card pin="blocked"/>
      <gap password="CAN" dv="S_DV_CERT_01" terminal="S_ST_CERT_01"/><select-esign/>
    </given>
    <verify-pin n="1" expect="63C0 6983 6982"/>
  </case>

  <case id="ESIGN_ISO7816_S_17" version="eSign_1.0" profiles="eSign" irreversible="true"
        after="ESIGN_ISO7816_S_15">
    <purpose>A blocked eSign-PIN cannot be changed, even by one who knows it.</purpose>
    <given>
      <card pin="blocked"/>
      <gap password="CAN" dv="S_DV_CERT_01" terminal="S_ST_CERT_01"/><select-esign/>
    </given>
    <change-pin n="1" pin="new" expect="6983 6982"/>
  </case>

  <case id="ESIGN_ISO7816_S_18" version="eSign_1.0" profiles="eSign" irreversible="true"
        after="ESIGN_ISO7816_S_15">
    <purpose>
      The PUK unblocks the eSign-PIN, which then works again. This spends a use of the PUK.
    </purpose>
    <given>
      <card pin="blocked"/>
      <gap password="PUK" dv="S_DV_CERT_01" terminal="S_ST_CERT_01"/><select-esign/>
    </given>
    <unblock-pin n="1" expect="9000"/>
    <run-case n="2" case="ESIGN_ISO7816_S_3"/>
  </case>

  <case id="ESIGN_ISO7816_S_19" version="eSign_1.0" profiles="eID eSign" irreversible="true"
        after="ESIGN_ISO7816_S_2">
    <purpose>One verification of the eSign-PIN is good for one signature only.</purpose>
    <reading>
      The command asks for data, which the printed APDU forgets: object 97 is added.
    </reading>
    <given>
      <card pin="present" key="present"/>
      <gap password="CAN" dv="S_DV_CERT_01" terminal="S_ST_CERT_01"/><select-esign/>
    </given>
    <verify-pin n="1" expect="9000"/>
    <compute-signature n="2" expect="9000"/>
    <compute-signature n="3" expect="6982"/>
  </case>

  <case id="ESIGN_ISO7816_S_20" version="eSign_1.0" profiles="eID eSign" irreversible="true"
        after="ESIGN_ISO7816_S_2">
    <purpose>A key that is there is not replaced by generating another.</purpose>
    <reading>
      The template goes into object 85, as for any odd instruction, not into the printed 87. Object
      97 is added.
    </reading>
    <given>
      <card pin="present" key="present"/>
      <gap password="PIN" dv="S_DV_CERT_02" terminal="S_AT_CERT_02"/><select-esign/>
    </given>
    <generate-key n="1" expect="6982 6984"/>
  </case>

  <case id="ESIGN_ISO7816_S_21" version="eSign_1.0" profiles="eSign" irreversible="true"
        after="ESIGN_ISO7816_S_4">
    <purpose>The card does not sign before the eSign-PIN has been verified.</purpose>
    <reading>
      The command asks for data, which the printed APDU forgets: object 97 is added.
    </reading>
    <given>
      <card pin="present" key="present"/>
      <gap password="CAN" dv="S_DV_CERT_01" terminal="S_ST_CERT_01"/><select-esign/>
    </given>
    <compute-signature n="1" expect="6982"/>
  </case>

  <case id="ESIGN_ISO7816_S_22" version="eSign_1.0" profiles="eSign" irreversible="true"
        after="ESIGN_ISO7816_S_4">
    <purpose>The key cannot be terminated before its eSign-PIN, and goes on signing.</purpose>
    <given>
      <card pin="present" key="present"/>
      <gap password="PIN" dv="S_DV_CERT_01" terminal="S_ST_CERT_01"/><select-esign/>
    </given>
    <terminate-key n="1" expect="6982 6984"/>
    <run-case n="2" case="ESIGN_ISO7816_S_4"/>
  </case>

  <case id="ESIGN_ISO7816_S_23" version="eSign_1.0" profiles="eSign" irreversible="true"
        after="ESIGN_ISO7816_S_4">
    <purpose>
      A terminal without the right to qualified signatures can neither verify the eSign-PIN nor
      sign.
    </purpose>
    <reading>
      The command asks for data, which the printed APDU forgets: object 97 is added.
    </reading>
    <given>
      <card pin="present" key="present"/>
      <gap password="CAN" dv="S_DV_CERT_01" terminal="S_ST_CERT_01a"/><select-esign/>
    </given>
    <verify-pin n="1" expect="6982"/>
    <compute-signature n="2" expect="6982"/>
  </case>

  <case id="ESIGN_ISO7816_S_24" version="eSign_1.0" profiles="eSign" irreversible="true"
        after="ESIGN_ISO7816_S_2">
    <purpose>
      A new eSign-PIN cannot be set while the key of a terminated one is still there.
    </purpose>
    <given>
      <card pin="present" key="present"/>
      <run-case case="ESIGN_ISO7816_S_6"/>
      <gap password="PIN" dv="S_DV_CERT_01" terminal="S_ST_CERT_01"/><select-esign/>
    </given>
    <set-pin n="1" pin="new" expect="6982 6984"/>
  </case>
</suite>
