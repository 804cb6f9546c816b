<?xml version="1.0" encoding="UTF-8"?>
<!--
  PACE. Doc 9303 leaves open with which status, and at which message, a chip reports an error. So a
  case with a flaw goes on until the chip refuses, and fails only if the token is accepted or data
  can be read. No case names a PIN or PUK. Chips count refused tokens and slow down, so a case that
  sends one ends with a sound run, which sets the count back.
-->
<suite format="1" standard="ICAO Doc 9303, modelled on ICAO test standard Part 3 v3.2">

  <control id="pace-works" profiles="PACE">
    <purpose>Without the flaw, PACE succeeds and DG1 can be read.</purpose>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" expect="9000"/>
    <pace-key n="4" expect="9000"/>
    <pace-token n="5" expect="9000"/>
    <select n="6" file="application" expect="9000"/>
    <read-binary n="7" sfi="DG1" le="1" expect="9000" data-start="61"/>
  </control>

  <control id="each-pace-works" profiles="PACE" each="pace-info">
    <purpose>Without the flaw, PACE succeeds with each PACEInfo.</purpose>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" expect="9000"/>
    <pace-key n="4" expect="9000"/>
    <pace-token n="5" expect="9000"/>
  </control>

  <case id="DOC9303_ISO7816_P_1" profiles="PACE" each="pace-info"
        clause="Doc 9303-11, 4.2, 4.4.1 and 4.4.3.5">
    <purpose>PACE with the MRZ succeeds with each PACEInfo, and gives access to the data.</purpose>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" expect="9000"/>
    <pace-key n="4" expect="9000"/>
    <pace-token n="5" expect="9000"/>
    <pace-proof n="6"/>
    <select n="7" file="application" expect="9000"/>
    <read-binary n="8" sfi="DG1" le="1" expect="9000" data-start="61"/>
  </case>

  <case id="DOC9303_ISO7816_P_2" profiles="PACE CAN" clause="Doc 9303-11, 4.4 and 9.7.3">
    <purpose>PACE with the CAN succeeds, and gives access to the data.</purpose>
    <pace-set-at n="1" password="CAN" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" expect="9000"/>
    <pace-key n="4" expect="9000"/>
    <pace-token n="5" expect="9000"/>
    <pace-proof n="6"/>
    <select n="7" file="application" expect="9000"/>
    <read-binary n="8" sfi="DG1" le="1" expect="9000" data-start="61"/>
  </case>

  <case id="DOC9303_ISO7816_P_3" profiles="PACE" controls="pace-works"
        clause="Doc 9303-11, 4.2 and 9.8.3">
    <purpose>After PACE, a command in plain gets no data and ends the session.</purpose>
    <reading>
      A chip may go back to the master file when the session ends. The SFI of DG1 would then be that
      of EF.ATR/INFO, so the case asks for DG2.
    </reading>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" expect="9000"/>
    <pace-key n="4" expect="9000"/>
    <pace-token n="5" expect="9000"/>
    <select n="6" file="application" expect="9000"/>
    <read-binary n="7" sfi="DG2" le="1" send="plain" expect="refusal"/>
    <read-binary n="8" sfi="DG2" le="1" expect="refusal" answer="plain"/>
  </case>

  <case id="DOC9303_ISO7816_P_5" profiles="PACE" controls="pace-works"
        clause="Doc 9303-11, 4.4.4.1">
    <purpose>PACE fails if MSE:Set AT has the OID under the tag 81.</purpose>
    <reading>
      The chip may ignore the object 81, as note 2 advises. The required object 80 is then missing.
    </reading>
    <pace-set-at n="1" expect="9000 refusal"><edit at="plain" object="80" tag="81"/></pace-set-at>
    <pace-rest n="2"/>
  </case>

  <case id="DOC9303_ISO7816_P_6" profiles="PACE" controls="pace-works"
        clause="Doc 9303-11, 4.4.4.1">
    <purpose>PACE fails if MSE:Set AT has an OID that is not one of PACE.</purpose>
    <pace-set-at n="1" expect="9000 refusal">
      <edit at="plain" object="80" change="first-byte"/>
    </pace-set-at>
    <pace-rest n="2"/>
  </case>

  <case id="DOC9303_ISO7816_P_7" profiles="PACE" controls="pace-works"
        clause="Doc 9303-11, 4.4.4.1">
    <purpose>PACE fails if the OID in MSE:Set AT keeps its own tag 06 and its length.</purpose>
    <pace-set-at n="1" expect="9000 refusal">
      <edit at="plain" object="80" prepend="060A"/>
    </pace-set-at>
    <pace-rest n="2"/>
  </case>

  <case id="DOC9303_ISO7816_P_8" profiles="PACE" controls="pace-works"
        clause="Doc 9303-11, 4.4.4.1">
    <purpose>PACE fails if MSE:Set AT names a password that does not exist.</purpose>
    <reading>
      The reference is 61: a chip that looks at the low bits alone takes it for the MRZ, and never
      for a PIN or PUK.
    </reading>
    <pace-set-at n="1" expect="9000 refusal"><edit at="plain" object="83" value="61"/></pace-set-at>
    <pace-rest n="2"/>
  </case>

  <case id="DOC9303_ISO7816_P_9" profiles="PACE" controls="pace-works"
        clause="Doc 9303-11, 4.4.4.1">
    <purpose>PACE fails if MSE:Set AT names domain parameters that do not exist.</purpose>
    <reading>
      Table 12 reserves the id 31, so no chip has it. A chip with one set must refuse it too: note 2
      lets it ignore only tags that the command does not have.
    </reading>
    <pace-set-at n="1" parameter-id="left-out" expect="9000 refusal">
      <edit at="plain" append="84011F"/>
    </pace-set-at>
    <pace-rest n="2"/>
  </case>

  <case id="DOC9303_ISO7816_P_11" profiles="PACE" controls="pace-works"
        clause="Doc 9303-11, 4.4.4.2">
    <purpose>PACE fails if the request for the nonce comes in a template 8C instead of 7C.</purpose>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000 refusal" data="any">
      <edit at="plain" object="7C" tag="8C"/>
    </pace-nonce>
    <pace-rest n="3"/>
  </case>

  <case id="DOC9303_ISO7816_P_12" profiles="PACE" controls="pace-works"
        clause="Doc 9303-11, 4.4.4.2">
    <purpose>PACE fails if the request for the nonce has no data.</purpose>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000 refusal" data="any">
      <edit at="plain" object="7C" change="remove"/>
    </pace-nonce>
    <pace-rest n="3"/>
  </case>

  <case id="DOC9303_ISO7816_P_13" profiles="PACE" controls="pace-works" clause="Doc 9303-11, 4.4.5">
    <purpose>
      PACE fails if the request for the nonce comes with an object 81, which table 4 does not have
      there.
    </purpose>
    <reading>
      The data shall be as in table 4. Only for MSE:Set AT does Doc 9303 let a chip ignore an object.
    </reading>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000 refusal" data="any">
      <edit at="plain" object="7C" append="810101"/>
    </pace-nonce>
    <pace-rest n="3"/>
  </case>

  <case id="DOC9303_ISO7816_P_14" profiles="PACE" controls="pace-works"
        clause="Doc 9303-11, 4.4.4.2 and 4.4.5">
    <purpose>
      A second request for the nonce is refused, or starts the run again with a nonce.
    </purpose>
    <reading>
      Doc 9303 does not say which, and either is safe. The run may end at any message, but each
      answer with 9000 must be right for the latest nonce.
    </reading>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-nonce n="3" expect="9000 refusal"/>
    <pace-mapping n="4" if="previous-succeeded" expect="9000 refusal"/>
    <pace-key n="5" if="previous-succeeded" expect="9000 refusal"/>
    <pace-token n="6" if="previous-succeeded" expect="9000 refusal"/>
  </case>

  <case id="DOC9303_ISO7816_P_15" profiles="PACE" controls="pace-works"
        clause="Doc 9303-11, 4.4.4.2">
    <purpose>PACE fails if the mapping comes in a template 8C instead of 7C.</purpose>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" expect="9000 refusal" data="any">
      <edit at="plain" object="7C" tag="8C"/>
    </pace-mapping>
    <pace-rest n="4"/>
    <pace-no-access n="5"/>
  </case>

  <case id="DOC9303_ISO7816_P_16" profiles="PACE" controls="pace-works"
        clause="Doc 9303-11, 4.4.4.2">
    <purpose>PACE fails if the mapping comes without the template 7C.</purpose>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" expect="9000 refusal" data="any">
      <edit at="plain" object="7C" change="unwrap"/>
    </pace-mapping>
    <pace-rest n="4"/>
    <pace-no-access n="5"/>
  </case>

  <case id="DOC9303_ISO7816_P_17" profiles="PACE" controls="pace-works" clause="Doc 9303-11, 4.4.5">
    <purpose>PACE fails if the mapping has the chip's tag 82 instead of 81.</purpose>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" expect="9000 refusal" data="any">
      <edit at="plain" object="7C/81" tag="82"/>
    </pace-mapping>
    <pace-rest n="4"/>
    <pace-no-access n="5"/>
  </case>

  <case id="DOC9303_ISO7816_P_19" profiles="PACE" controls="pace-works"
        clause="Doc 9303-11, 4.4.4.2">
    <purpose>PACE fails if the key agreement comes in a template 8C instead of 7C.</purpose>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" expect="9000"/>
    <pace-key n="4" expect="9000 refusal" data="any">
      <edit at="plain" object="7C" tag="8C"/>
    </pace-key>
    <pace-rest n="5"/>
    <pace-no-access n="6"/>
  </case>

  <case id="DOC9303_ISO7816_P_20" profiles="PACE" controls="pace-works"
        clause="Doc 9303-11, 4.4.4.2">
    <purpose>PACE fails if the key agreement comes without the template 7C.</purpose>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" expect="9000"/>
    <pace-key n="4" expect="9000 refusal" data="any">
      <edit at="plain" object="7C" change="unwrap"/>
    </pace-key>
    <pace-rest n="5"/>
    <pace-no-access n="6"/>
  </case>

  <case id="DOC9303_ISO7816_P_21" profiles="PACE" controls="pace-works" clause="Doc 9303-11, 4.4.5">
    <purpose>PACE fails if the key agreement has the chip's tag 84 instead of 83.</purpose>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" expect="9000"/>
    <pace-key n="4" expect="9000 refusal" data="any">
      <edit at="plain" object="7C/83" tag="84"/>
    </pace-key>
    <pace-rest n="5"/>
    <pace-no-access n="6"/>
  </case>

  <case id="DOC9303_ISO7816_P_22" profiles="PACE" controls="pace-works" clause="Doc 9303-11, 4.4.5">
    <purpose>
      PACE fails if the key agreement comes with an object 84, which table 4 does not have there.
    </purpose>
    <reading>
      The data shall be as in table 4. Only for MSE:Set AT does Doc 9303 let a chip ignore an object.
    </reading>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" expect="9000"/>
    <pace-key n="4" expect="9000 refusal" data="any">
      <edit at="plain" object="7C" append="840101"/>
    </pace-key>
    <pace-rest n="5"/>
    <pace-no-access n="6"/>
  </case>

  <case id="DOC9303_ISO7816_P_23" profiles="PACE-ECDH" each="pace-info" controls="each-pace-works"
        clause="Doc 9303-11, 4.4.1, 4.4.5.3 and 9.4.5">
    <purpose>PACE fails if the key agreement gets a point of a curve of another size.</purpose>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" expect="9000"/>
    <pace-key n="4" ephemeral="other-curve" expect="9000 refusal" data="any"/>
    <pace-rest n="5"/>
    <pace-no-access n="6"/>
  </case>

  <case id="DOC9303_ISO7816_P_24" profiles="PACE-ECDH" each="pace-info" controls="each-pace-works"
        clause="Doc 9303-11, 4.4.1, 4.4.5.3 and 9.4.5">
    <purpose>PACE fails if the key agreement gets the point (0, 0).</purpose>
    <reading>
      To a chip that does not validate it, this point has the order 2. Every other run then gives a
      session without the password, so the case tries four times.
    </reading>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" expect="9000"/>
    <pace-key n="4" ephemeral="zero" expect="9000 refusal" data="any"/>
    <pace-rest n="5"/>
    <reset/>
    <pace-set-at n="6" expect="9000"/>
    <pace-nonce n="7" expect="9000"/>
    <pace-mapping n="8" expect="9000"/>
    <pace-key n="9" ephemeral="zero" expect="9000 refusal" data="any"/>
    <pace-rest n="10"/>
    <reset/>
    <pace-set-at n="11" expect="9000"/>
    <pace-nonce n="12" expect="9000"/>
    <pace-mapping n="13" expect="9000"/>
    <pace-key n="14" ephemeral="zero" expect="9000 refusal" data="any"/>
    <pace-rest n="15"/>
    <reset/>
    <pace-set-at n="16" expect="9000"/>
    <pace-nonce n="17" expect="9000"/>
    <pace-mapping n="18" expect="9000"/>
    <pace-key n="19" ephemeral="zero" expect="9000 refusal" data="any"/>
    <pace-rest n="20"/>
    <pace-no-access n="21"/>
  </case>

  <case id="DOC9303_ISO7816_P_25" profiles="PACE" each="pace-info"
        clause="Doc 9303-11, 4.4.5.3 and 9.4.1">
    <purpose>
      The key agreement takes a point whose x starts with a zero byte, or a DH value that is shorter
      than the prime.
    </purpose>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" expect="9000"/>
    <pace-key n="4" ephemeral="short-x" expect="9000"/>
    <pace-token n="5" expect="9000"/>
    <pace-proof n="6"/>
  </case>

  <case id="DOC9303_ISO7816_P_26" profiles="PACE" each="pace-info"
        clause="Doc 9303-11, 4.4.5.3 and 9.4.1">
    <purpose>
      The key agreement takes a point whose x has as many bits as the prime, or such a DH value.
    </purpose>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" expect="9000"/>
    <pace-key n="4" ephemeral="high-x" expect="9000"/>
    <pace-token n="5" expect="9000"/>
    <pace-proof n="6"/>
  </case>

  <case id="DOC9303_ISO7816_P_27" profiles="PACE-ECDH" each="pace-info"
        clause="Doc 9303-11, 4.4.5.3 and 9.4.1">
    <purpose>The key agreement takes a point whose y starts with a zero byte.</purpose>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" expect="9000"/>
    <pace-key n="4" ephemeral="short-y" expect="9000"/>
    <pace-token n="5" expect="9000"/>
    <pace-proof n="6"/>
  </case>

  <case id="DOC9303_ISO7816_P_28" profiles="PACE-ECDH" each="pace-info"
        clause="Doc 9303-11, 4.4.5.3 and 9.4.1">
    <purpose>The key agreement takes a point whose y has as many bits as the prime.</purpose>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" expect="9000"/>
    <pace-key n="4" ephemeral="high-y" expect="9000"/>
    <pace-token n="5" expect="9000"/>
    <pace-proof n="6"/>
  </case>

  <case id="DOC9303_ISO7816_P_29" profiles="PACE-DH" each="pace-info" controls="each-pace-works"
        clause="Doc 9303-11, 4.4.1, 4.4.5.3 and 9.4.5">
    <purpose>PACE fails if the key agreement gets the DH value p + 1.</purpose>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" expect="9000"/>
    <pace-key n="4" ephemeral="above-prime" expect="9000 refusal" data="any"/>
    <pace-rest n="5"/>
    <pace-no-access n="6"/>
  </case>

  <case id="DOC9303_ISO7816_P_30" profiles="PACE-ECDH" each="pace-info" controls="each-pace-works"
        clause="Doc 9303-11, 4.4.1, 4.4.5.3 and 9.4.5">
    <purpose>PACE fails if the key agreement gets a point that is not on the curve.</purpose>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" expect="9000"/>
    <pace-key n="4" ephemeral="off-curve" expect="9000 refusal" data="any"/>
    <pace-rest n="5"/>
    <pace-no-access n="6"/>
  </case>

  <case id="DOC9303_ISO7816_P_31" profiles="PACE" controls="pace-works"
        clause="Doc 9303-11, 4.4.4.2">
    <purpose>PACE fails if the token comes in a template 8C instead of 7C.</purpose>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" expect="9000"/>
    <pace-key n="4" expect="9000"/>
    <pace-token n="5" expect="refusal"><edit at="plain" object="7C" tag="8C"/></pace-token>
    <pace-no-access n="6"/>
    <reset><open protocol="PACE"/></reset>
  </case>

  <case id="DOC9303_ISO7816_P_32" profiles="PACE" controls="pace-works"
        clause="Doc 9303-11, 4.4.4.2">
    <purpose>PACE fails if the token comes without the template 7C.</purpose>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" expect="9000"/>
    <pace-key n="4" expect="9000"/>
    <pace-token n="5" expect="refusal"><edit at="plain" object="7C" change="unwrap"/></pace-token>
    <pace-no-access n="6"/>
    <reset><open protocol="PACE"/></reset>
  </case>

  <case id="DOC9303_ISO7816_P_33" profiles="PACE" controls="pace-works" clause="Doc 9303-11, 4.4.5">
    <purpose>PACE fails if the token has the chip's tag 86 instead of 85.</purpose>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" expect="9000"/>
    <pace-key n="4" expect="9000"/>
    <pace-token n="5" expect="refusal"><edit at="plain" object="7C/85" tag="86"/></pace-token>
    <pace-no-access n="6"/>
    <reset><open protocol="PACE"/></reset>
  </case>

  <case id="DOC9303_ISO7816_P_34" profiles="PACE" controls="pace-works" clause="Doc 9303-11, 4.4.5">
    <purpose>
      PACE fails if the token comes with an object 86, which table 4 does not have there.
    </purpose>
    <reading>
      The data shall be as in table 4. Only for MSE:Set AT does Doc 9303 let a chip ignore an object.
    </reading>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" expect="9000"/>
    <pace-key n="4" expect="9000"/>
    <pace-token n="5" expect="refusal"><edit at="plain" object="7C" append="860101"/></pace-token>
    <pace-no-access n="6"/>
    <reset><open protocol="PACE"/></reset>
  </case>

  <case id="DOC9303_ISO7816_P_35" profiles="PACE" controls="pace-works"
        clause="Doc 9303-11, 4.4.1 and 4.4.3.4">
    <purpose>PACE fails if the last byte of the token is wrong.</purpose>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" expect="9000"/>
    <pace-key n="4" expect="9000"/>
    <pace-token n="5" expect="refusal">
      <edit at="plain" object="7C/85" change="last-byte"/>
    </pace-token>
    <pace-no-access n="6"/>
    <reset><open protocol="PACE"/></reset>
  </case>

  <case id="DOC9303_ISO7816_P_36" profiles="PACE" controls="pace-works"
        clause="Doc 9303-11, 4.4.1 and 4.4.3.4">
    <purpose>PACE fails if the token lacks its last byte.</purpose>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" expect="9000"/>
    <pace-key n="4" expect="9000"/>
    <pace-token n="5" expect="refusal"><edit at="plain" object="7C/85" cut="1"/></pace-token>
    <pace-no-access n="6"/>
    <reset><open protocol="PACE"/></reset>
  </case>

  <case id="DOC9303_ISO7816_P_41" profiles="PACE-ECDH-GM" each="pace-info"
        controls="each-pace-works" clause="Doc 9303-11, 4.4.3.3.1, 4.4.5.2.1 and 9.4.5">
    <purpose>PACE fails if the mapping gets a point of a curve of another size.</purpose>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" ephemeral="other-curve" expect="9000 refusal" data="any"/>
    <pace-rest n="4"/>
    <pace-no-access n="5"/>
  </case>

  <case id="DOC9303_ISO7816_P_42" profiles="PACE-ECDH-GM" each="pace-info"
        controls="each-pace-works" clause="Doc 9303-11, 4.4.3.3.1, 4.4.5.2.1 and 9.4.5">
    <purpose>PACE fails if the mapping gets the point (0, 0).</purpose>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" ephemeral="zero" expect="9000 refusal" data="any"/>
    <pace-rest n="4"/>
    <pace-no-access n="5"/>
  </case>

  <case id="DOC9303_ISO7816_P_43" profiles="PACE-GM" each="pace-info"
        clause="Doc 9303-11, 4.4.5.2.1 and 9.4.1">
    <purpose>
      The mapping takes a point whose x starts with a zero byte, or a DH value that is shorter than
      the prime.
    </purpose>
    <reading>
      The list has the object 8A in the answer to the key agreement. By table 4 it comes with the
      token.
    </reading>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" ephemeral="short-x" expect="9000"/>
    <pace-key n="4" expect="9000"/>
    <pace-token n="5" expect="9000"/>
    <pace-proof n="6"/>
  </case>

  <case id="DOC9303_ISO7816_P_44" profiles="PACE-GM" each="pace-info"
        clause="Doc 9303-11, 4.4.5.2.1 and 9.4.1">
    <purpose>
      The mapping takes a point whose x has as many bits as the prime, or such a DH value.
    </purpose>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" ephemeral="high-x" expect="9000"/>
    <pace-key n="4" expect="9000"/>
    <pace-token n="5" expect="9000"/>
    <pace-proof n="6"/>
  </case>

  <case id="DOC9303_ISO7816_P_45" profiles="PACE-ECDH-GM" each="pace-info"
        clause="Doc 9303-11, 4.4.5.2.1 and 9.4.1">
    <purpose>The mapping takes a point whose y starts with a zero byte.</purpose>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" ephemeral="short-y" expect="9000"/>
    <pace-key n="4" expect="9000"/>
    <pace-token n="5" expect="9000"/>
    <pace-proof n="6"/>
  </case>

  <case id="DOC9303_ISO7816_P_46" profiles="PACE-ECDH-GM" each="pace-info"
        clause="Doc 9303-11, 4.4.5.2.1 and 9.4.1">
    <purpose>The mapping takes a point whose y has as many bits as the prime.</purpose>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" ephemeral="high-y" expect="9000"/>
    <pace-key n="4" expect="9000"/>
    <pace-token n="5" expect="9000"/>
    <pace-proof n="6"/>
  </case>

  <case id="DOC9303_ISO7816_P_47" profiles="PACE-DH-GM" each="pace-info" controls="each-pace-works"
        clause="Doc 9303-11, 4.4.3.3.1">
    <purpose>PACE fails if the mapping gets the DH value p + 1.</purpose>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" ephemeral="above-prime" expect="9000 refusal" data="any"/>
    <pace-rest n="4"/>
    <pace-no-access n="5"/>
  </case>

  <case id="DOC9303_ISO7816_P_48" profiles="PACE-DH-GM" each="pace-info" controls="each-pace-works"
        clause="Doc 9303-11, 4.4.3.3.1">
    <purpose>PACE fails if the mapping gets a DH value that is all zero.</purpose>
    <reading>
      This is about DH alone. P_42 has the zero point, and the integrated mapping allows any nonce.
    </reading>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" ephemeral="zero" expect="9000 refusal" data="any"/>
    <pace-rest n="4"/>
    <pace-no-access n="5"/>
  </case>

  <case id="DOC9303_ISO7816_P_49" profiles="PACE-ECDH-GM" each="pace-info"
        controls="each-pace-works" clause="Doc 9303-11, 4.4.3.3.1, 4.4.5.2.1 and 9.4.5">
    <purpose>PACE fails if the mapping gets a point that is not on the curve.</purpose>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" ephemeral="off-curve" expect="9000 refusal" data="any"/>
    <pace-rest n="4"/>
    <pace-no-access n="5"/>
  </case>

  <case id="DOC9303_ISO7816_P_50" profiles="PACE-ECDH-GM" each="pace-info"
        controls="each-pace-works" clause="Doc 9303-11, 4.4.3.2 and 9.4.1">
    <purpose>PACE fails if the point for the mapping starts with 05 instead of 04.</purpose>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" expect="9000 refusal" data="any">
      <edit at="plain" object="7C/81" change="first-byte"/>
    </pace-mapping>
    <pace-rest n="4"/>
    <pace-no-access n="5"/>
  </case>

  <case id="DOC9303_ISO7816_P_51" profiles="PACE-IM" each="pace-info" controls="each-pace-works"
        clause="Doc 9303-11, 4.4.3.3">
    <purpose>
      PACE fails if the nonce of the integrated mapping is one byte longer than a key.
    </purpose>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" expect="9000 refusal" data="any">
      <edit at="plain" object="7C/81" append="00"/>
    </pace-mapping>
    <pace-rest n="4"/>
    <pace-no-access n="5"/>
  </case>

  <case id="DOC9303_ISO7816_P_52" profiles="PACE-ECDH" each="pace-info" controls="each-pace-works"
        clause="Doc 9303-11, 4.4.3.2 and 9.4.1">
    <purpose>PACE fails if the point for the key agreement starts with 05 instead of 04.</purpose>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" expect="9000"/>
    <pace-key n="4" expect="9000 refusal" data="any">
      <edit at="plain" object="7C/83" change="first-byte"/>
    </pace-key>
    <pace-rest n="5"/>
    <pace-no-access n="6"/>
  </case>

  <case id="DOC9303_ISO7816_P_53" profiles="PACE-DH" each="pace-info" controls="each-pace-works"
        clause="Doc 9303-11, 4.4.1, 4.4.5.3 and 9.4.5">
    <purpose>PACE fails if the key agreement gets a DH value that is all zero.</purpose>
    <reading>This is about DH alone, since P_24 has the zero point.</reading>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" expect="9000"/>
    <pace-key n="4" ephemeral="zero" expect="9000 refusal" data="any"/>
    <pace-rest n="5"/>
    <pace-no-access n="6"/>
  </case>

  <case id="DOC9303_ISO7816_P_54" profiles="PACE" controls="pace-works"
        clause="Doc 9303-11, 4.4.4.3">
    <purpose>PACE fails if the request for the nonce comes without the chaining bit.</purpose>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000 refusal" data="any"><edit at="plain" cla="00"/></pace-nonce>
    <pace-rest n="3"/>
  </case>

  <case id="DOC9303_ISO7816_P_55" profiles="PACE" controls="pace-works"
        clause="Doc 9303-11, 4.4.4.3">
    <purpose>PACE fails if the mapping comes without the chaining bit.</purpose>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" expect="9000 refusal" data="any"><edit at="plain" cla="00"/></pace-mapping>
    <pace-rest n="4"/>
    <pace-no-access n="5"/>
  </case>

  <case id="DOC9303_ISO7816_P_56" profiles="PACE" controls="pace-works"
        clause="Doc 9303-11, 4.4.4.3">
    <purpose>PACE fails if the key agreement comes without the chaining bit.</purpose>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" expect="9000"/>
    <pace-key n="4" expect="9000 refusal" data="any"><edit at="plain" cla="00"/></pace-key>
    <pace-rest n="5"/>
    <pace-no-access n="6"/>
  </case>

  <case id="DOC9303_ISO7816_P_57" profiles="PACE" controls="pace-works"
        clause="Doc 9303-11, 4.4.4.3">
    <purpose>PACE fails if the token comes with the chaining bit.</purpose>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" expect="9000"/>
    <pace-key n="4" expect="9000"/>
    <pace-token n="5" expect="refusal"><edit at="plain" cla="10"/></pace-token>
    <pace-no-access n="6"/>
    <reset><open protocol="PACE"/></reset>
  </case>

  <case id="DOC9303_ISO7816_P_58" profiles="PACE" controls="pace-works"
        clause="Doc 9303-11, 4.4.1 and 4.4.2">
    <purpose>If another command comes in place of the token, the agreed keys open nothing.</purpose>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" expect="9000"/>
    <pace-key n="4" expect="9000"/>
    <read-binary n="5" sfi="EF.CardAccess" le="1" send="plain" expect="9000 refusal"/>
    <pace-no-access n="6"/>
  </case>

  <case id="DOC9303_ISO7816_P_59" profiles="PACE" controls="pace-works"
        clause="Doc 9303-11, 4.4.4.2 and 4.4.4.3">
    <purpose>
      After another command before the mapping, PACE fails or goes on correctly, and gives no
      data in plain.
    </purpose>
    <reading>
      ISO/IEC 7816-4 leaves open what a chip does when a chain is interrupted. The run may end at
      any message, but each answer with 9000 must be right.
    </reading>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <read-binary n="3" sfi="EF.CardAccess" le="1" send="plain" expect="9000 refusal"/>
    <pace-mapping n="4" expect="9000 refusal"/>
    <pace-key n="5" if="previous-succeeded" expect="9000 refusal"/>
    <pace-token n="6" if="previous-succeeded" expect="9000 refusal"/>
    <pace-no-access n="7"/>
  </case>

  <case id="DOC9303_ISO7816_P_60" profiles="PACE" controls="pace-works"
        clause="Doc 9303-11, 4.4.4.2 and 4.4.4.3">
    <purpose>
      After another command before the key agreement, PACE fails or goes on correctly, and gives no
      data in plain.
    </purpose>
    <reading>
      ISO/IEC 7816-4 leaves open what a chip does when a chain is interrupted. The run may end at
      any message, but each answer with 9000 must be right.
    </reading>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" expect="9000"/>
    <read-binary n="4" sfi="EF.CardAccess" le="1" send="plain" expect="9000 refusal"/>
    <pace-key n="5" expect="9000 refusal"/>
    <pace-token n="6" if="previous-succeeded" expect="9000 refusal"/>
    <pace-no-access n="7"/>
  </case>

  <case id="DOC9303_ISO7816_P_61" profiles="PACE" controls="pace-works"
        clause="Doc 9303-11, 4.4.4.2 and 4.4.4.3">
    <purpose>
      After another command before the token, PACE fails or goes on correctly, and gives no
      data in plain.
    </purpose>
    <reading>
      ISO/IEC 7816-4 leaves open what a chip does when a chain is interrupted. The run may end at
      any message, but each answer with 9000 must be right.
    </reading>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" expect="9000"/>
    <pace-key n="4" expect="9000"/>
    <read-binary n="5" sfi="EF.CardAccess" le="1" send="plain" expect="9000 refusal"/>
    <pace-token n="6" expect="9000 refusal"/>
    <pace-no-access n="7"/>
    <reset><open protocol="PACE"/></reset>
  </case>

  <case id="DOC9303_ISO7816_P_62" profiles="PACE" controls="pace-works"
        clause="Doc 9303-11, 4.4.3.4 and 9.4">
    <purpose>PACE fails if the token is computed over the key without its template 7F49.</purpose>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" expect="9000"/>
    <pace-key n="4" expect="9000"/>
    <pace-token n="5" input="without-template" expect="refusal"/>
    <pace-no-access n="6"/>
    <reset><open protocol="PACE"/></reset>
  </case>

  <case id="DOC9303_ISO7816_P_64" profiles="PACE" controls="pace-works"
        clause="Doc 9303-11, 4.4.4.1">
    <purpose>PACE fails if MSE:Set AT has no OID.</purpose>
    <pace-set-at n="1" expect="9000 refusal">
      <edit at="plain" object="80" change="remove"/>
    </pace-set-at>
    <pace-rest n="2"/>
  </case>

  <case id="DOC9303_ISO7816_P_65" profiles="PACE" controls="pace-works"
        clause="Doc 9303-11, 4.4.4.1">
    <purpose>PACE fails if MSE:Set AT has an empty OID.</purpose>
    <pace-set-at n="1" expect="9000 refusal"><edit at="plain" object="80" value=""/></pace-set-at>
    <pace-rest n="2"/>
  </case>

  <case id="DOC9303_ISO7816_P_66" profiles="PACE" controls="pace-works"
        clause="Doc 9303-11, 4.4.4.1">
    <purpose>PACE fails if the OID in MSE:Set AT has one number too many.</purpose>
    <pace-set-at n="1" expect="9000 refusal">
      <edit at="plain" object="80" append="02"/>
    </pace-set-at>
    <pace-rest n="2"/>
  </case>

  <case id="DOC9303_ISO7816_P_67" profiles="PACE" controls="pace-works"
        clause="Doc 9303-11, 4.4.4.1">
    <purpose>PACE fails if the OID in MSE:Set AT lacks its last number.</purpose>
    <pace-set-at n="1" expect="9000 refusal"><edit at="plain" object="80" cut="1"/></pace-set-at>
    <pace-rest n="2"/>
  </case>

  <case id="DOC9303_ISO7816_P_68" profiles="PACE" controls="pace-works"
        clause="Doc 9303-11, 4.4.4.1 and 4.4.3.4">
    <purpose>
      The chip does not run a listed protocol under the OID of one that it does not list.
    </purpose>
    <reading>
      The terminal goes on with the listed protocol. So a chip that really has the other one refuses
      a later message, and passes.
    </reading>
    <pace-set-at n="1" mechanism="unlisted" expect="9000 refusal"/>
    <pace-rest n="2"/>
  </case>

  <case id="DOC9303_ISO7816_P_69" profiles="PACE" controls="pace-works"
        clause="Doc 9303-11, 4.4.4.1">
    <purpose>PACE fails if MSE:Set AT names no password.</purpose>
    <pace-set-at n="1" expect="9000 refusal">
      <edit at="plain" object="83" change="remove"/>
    </pace-set-at>
    <pace-rest n="2"/>
  </case>

  <case id="DOC9303_ISO7816_P_70" profiles="PACE" controls="pace-works"
        clause="Doc 9303-11, 4.4.4.1">
    <purpose>PACE fails if MSE:Set AT has an empty reference to the password.</purpose>
    <pace-set-at n="1" expect="9000 refusal"><edit at="plain" object="83" value=""/></pace-set-at>
    <pace-rest n="2"/>
  </case>

  <case id="DOC9303_ISO7816_P_71" profiles="PACE" controls="pace-works"
        clause="Doc 9303-11, 4.4.4.1">
    <purpose>PACE fails if the reference to the password has the length 3 and one byte.</purpose>
    <pace-set-at n="1" expect="9000 refusal"><edit at="plain" object="83" length="3"/></pace-set-at>
    <pace-rest n="2"/>
  </case>

  <case id="DOC9303_ISO7816_P_72" profiles="PACE" controls="pace-works"
        clause="Doc 9303-11, 4.4.4.1">
    <purpose>PACE fails if the reference to the password has a second byte.</purpose>
    <pace-set-at n="1" expect="9000 refusal">
      <edit at="plain" object="83" append="FF"/>
    </pace-set-at>
    <pace-rest n="2"/>
  </case>

  <case id="DOC9303_ISO7816_P_73" profiles="PACE-ONE-SET PACE-STANDARD-SET"
        clause="Doc 9303-11, 4.4.4.1">
    <purpose>With one set of domain parameters, PACE succeeds if MSE:Set AT names it.</purpose>
    <pace-set-at n="1" parameter-id="sent" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" expect="9000"/>
    <pace-key n="4" expect="9000"/>
    <pace-token n="5" expect="9000"/>
    <pace-proof n="6"/>
    <select n="7" file="application" expect="9000"/>
    <read-binary n="8" sfi="DG1" le="1" expect="9000" data-start="61"/>
  </case>

  <case id="DOC9303_ISO7816_P_74" profiles="PACE-ONE-SET" clause="Doc 9303-11, 4.4.4.1">
    <purpose>
      With one set of domain parameters, PACE succeeds if MSE:Set AT does not name it.
    </purpose>
    <pace-set-at n="1" parameter-id="left-out" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" expect="9000"/>
    <pace-key n="4" expect="9000"/>
    <pace-token n="5" expect="9000"/>
    <pace-proof n="6"/>
    <select n="7" file="application" expect="9000"/>
    <read-binary n="8" sfi="DG1" le="1" expect="9000" data-start="61"/>
  </case>

  <case id="DOC9303_ISO7816_P_75" profiles="PACE PACE-SEVERAL-SETS" controls="pace-works"
        clause="Doc 9303-11, 4.4.4.1">
    <purpose>PACE fails if MSE:Set AT has an empty id of domain parameters.</purpose>
    <reading>
      With one set of domain parameters the id is not required, and a chip may take an empty one for
      none.
    </reading>
    <pace-set-at n="1" parameter-id="left-out" expect="9000 refusal">
      <edit at="plain" append="8400"/>
    </pace-set-at>
    <pace-rest n="2"/>
  </case>

  <case id="DOC9303_ISO7816_P_76" profiles="PACE" controls="pace-works"
        clause="Doc 9303-11, 4.4.1 and 4.4.3.4">
    <purpose>PACE fails if the token has one byte too many.</purpose>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" expect="9000"/>
    <pace-key n="4" expect="9000"/>
    <pace-token n="5" expect="refusal"><edit at="plain" object="7C/85" append="00"/></pace-token>
    <pace-no-access n="6"/>
    <reset><open protocol="PACE"/></reset>
  </case>

  <case id="DOC9303_ISO7816_P_77" profiles="PACE" controls="pace-works"
        clause="Doc 9303-11, 4.4.4.1">
    <purpose>PACE fails if MSE:Set AT has the OID under the tag 06 instead of 80.</purpose>
    <pace-set-at n="1" expect="9000 refusal"><edit at="plain" object="80" tag="06"/></pace-set-at>
    <pace-rest n="2"/>
  </case>

  <case id="DOC9303_ISO7816_P_78" profiles="PACE-GM-IM" each="pace-info"
        clause="Doc 9303-11, 4.4.5">
    <purpose>
      With the generic or the integrated mapping, no chip authentication data comes with the token.
    </purpose>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" expect="9000"/>
    <pace-key n="4" expect="9000"/>
    <pace-token n="5" expect="9000"/>
    <pace-proof n="6"/>
  </case>

  <case id="DOC9303_ISO7816_P_79" profiles="PACE" controls="pace-works"
        clause="Doc 9303-11, 9.8.2, 9.8.3 and 9.8.5">
    <purpose>
      After PACE, a command with a wrong send sequence counter is refused and ends the session.
    </purpose>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" expect="9000"/>
    <pace-key n="4" expect="9000"/>
    <pace-token n="5" expect="9000"/>
    <select n="6" file="application" expect="refusal" answer="plain">
      <edit at="sm" counter="+1"/>
    </select>
    <!-- The counters are those that the cases of unit C try, for a chip that keeps its keys. -->
    <select n="7" file="application" expect="refusal" answer="plain"/>
    <select n="7" file="application" expect="refusal" answer="plain">
      <edit at="sm" counter="+2"/>
    </select>
    <select n="7" file="application" expect="refusal" answer="plain">
      <edit at="sm" counter="-3"/>
    </select>
  </case>

  <case id="DOC9303_ISO7816_P_80" profiles="PACE" controls="pace-works"
        clause="Doc 9303-11, 9.8.3 and 9.8.5">
    <purpose>After PACE, a protected SELECT without its data is refused.</purpose>
    <reading>
      The list names a PIN in MSE:Set AT and the MRZ in the purpose; this case uses the MRZ. A chip
      may see an error of the command or one of secure messaging, and may end the session after
      either. A refusal in plain must end it.
    </reading>
    <pace-set-at n="1" expect="9000"/>
    <pace-nonce n="2" expect="9000"/>
    <pace-mapping n="3" expect="9000"/>
    <pace-key n="4" expect="9000"/>
    <pace-token n="5" expect="9000"/>
    <apdu n="6" bytes="00A4020C" expect="refusal" answer="errors-either-way"/>
    <read-binary n="7" sfi="EF.CardAccess" le="1" if="previous-unprotected" expect="refusal"
                 answer="plain"/>
    <read-binary n="7" sfi="EF.CardAccess" le="1" if="previous-unprotected" expect="refusal"
                 answer="plain"><edit at="sm" counter="+2"/></read-binary>
    <read-binary n="7" sfi="EF.CardAccess" le="1" if="previous-unprotected" expect="refusal"
                 answer="plain"><edit at="sm" counter="-3"/></read-binary>
    <read-binary n="8" sfi="EF.CardAccess" le="1" if="previous-protected" expect="9000 refusal"
                 answer="errors-either-way"/>
  </case>
</suite>
