<?xml version="1.0" encoding="UTF-8"?>
<!-- Section 3.7: the terminal's proof that it holds its key. -->
<suite format="1" standard="BSI TR-03105 Part 3.2 v1.5.1">

  <case id="ISO7816_K_1a" version="1.2" profiles="TA BAC">
    <purpose>After BAC, a signature over the document number is accepted.</purpose>
    <given>
      <open protocol="BAC"/>
      <chip-authentication/>
      <read-trust-points primary="CVCA_CERT_00"/>
    </given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_1" expect="9000"/>
    <set-dst n="3" key="DV_CERT_1" expect="9000"/>
    <verify-certificate n="4" name="IS_CERT_1" expect="9000"/>
    <set-at n="5" key="IS_CERT_1" expect="9000"/>
    <get-challenge n="6" expect="9000" data-size="8"/>
    <external-authenticate n="7" key="IS_KEY_01" expect="9000"/>
  </case>

  <case id="ISO7816_K_1b" version="1.2" profiles="TA PACE" each="pace-info">
    <purpose>After PACE, a signature over the chip's ephemeral key is accepted.</purpose>
    <reading>
      The case allows the CAN where section 2.1 demands the MRZ: the MRZ is used unless the ICS
      prefers the CAN.
    </reading>
    <given>
      <open protocol="PACE" password="MRZ-or-CAN"/>
      <chip-authentication/>
      <read-trust-points primary="CVCA_CERT_00"/>
    </given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_1" expect="9000"/>
    <set-dst n="3" key="DV_CERT_1" expect="9000"/>
    <verify-certificate n="4" name="IS_CERT_1" expect="9000"/>
    <set-at n="5" key="IS_CERT_1" expect="9000"/>
    <get-challenge n="6" expect="9000" data-size="8"/>
    <external-authenticate n="7" key="IS_KEY_01" expect="9000"/>
  </case>

  <case id="ISO7816_K_2" version="1.2" profiles="TA" each="access-protocol"
        controls="sound-terminal">
    <purpose>A right signature is refused after an unknown key was named for it.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_1" expect="9000"/>
    <set-dst n="3" key="DV_CERT_1" expect="9000"/>
    <verify-certificate n="4" name="IS_CERT_1" expect="9000"/>
    <set-at n="5" key="IS_CERT_1" change="last-character" expect="9000 checking-error"/>
    <get-challenge n="6" expect="9000 checking-error" data-size="8"/>
    <external-authenticate n="7" key="IS_KEY_01" expect="checking-error 6300"/>
  </case>

  <case id="ISO7816_K_4" version="1.2" profiles="TA" each="access-protocol"
        controls="sound-terminal">
    <purpose>A right signature is refused if it comes without secure messaging.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_1" expect="9000"/>
    <set-dst n="3" key="DV_CERT_1" expect="9000"/>
    <verify-certificate n="4" name="IS_CERT_1" expect="9000"/>
    <set-at n="5" key="IS_CERT_1" expect="9000"/>
    <get-challenge n="6" expect="9000" data-size="8"/>
    <external-authenticate n="7" key="IS_KEY_01" send="plain" expect="checking-error"/>
  </case>

  <case id="ISO7816_K_5" version="1.2" profiles="TA" each="access-protocol"
        controls="sound-terminal">
    <purpose>A DV cannot authenticate as a terminal.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_1" expect="9000"/>
    <set-at n="3" key="DV_CERT_1" expect="9000 checking-error"/>
    <get-challenge n="4" expect="9000 checking-error" data-size="8"/>
    <external-authenticate n="5" key="DV_KEY_01" expect="checking-error 6300"/>
  </case>

  <case id="ISO7816_K_6" version="1.2" profiles="TA" each="access-protocol"
        controls="sound-terminal">
    <purpose>The CVCA cannot authenticate as a terminal.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-at n="1" key="trust-point" expect="9000 checking-error"/>
    <get-challenge n="2" expect="9000 checking-error" data-size="8"/>
    <external-authenticate n="3" key="CVCA_KEY_00" expect="checking-error 6300"/>
  </case>

  <case id="ISO7816_K_7" version="1.2" profiles="TA" each="access-protocol"
        controls="sound-terminal">
    <purpose>
      A signature sent with a wrong class is refused; a protected refusal keeps the session.
    </purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_1" expect="9000"/>
    <set-dst n="3" key="DV_CERT_1" expect="9000"/>
    <verify-certificate n="4" name="IS_CERT_1" expect="9000"/>
    <set-at n="5" key="IS_CERT_1" expect="9000"/>
    <get-challenge n="6" expect="9000" data-size="8"/>
    <external-authenticate n="7" key="IS_KEY_01" class="8C" answer="errors-either-way"
                           expect="checking-error"/>
    <liveness n="8" if="previous-protected" expect="9000"/>
  </case>

  <case id="ISO7816_K_10" version="1.2" profiles="TA" each="access-protocol"
        controls="sound-terminal challenges-differ">
    <purpose>A challenge is worthless once the chip has given another.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_1" expect="9000"/>
    <set-dst n="3" key="DV_CERT_1" expect="9000"/>
    <verify-certificate n="4" name="IS_CERT_1" expect="9000"/>
    <set-at n="5" key="IS_CERT_1" expect="9000"/>
    <get-challenge n="6" expect="9000" data-size="8"/>
    <get-challenge n="7" expect="9000 checking-error" data-size="8" skip-rest="on-error"/>
    <external-authenticate n="8" key="IS_KEY_01" as-in-step="6" expect="checking-error 6300"/>
  </case>

  <case id="ISO7816_K_12" version="1.2" profiles="TA" each="access-protocol"
        controls="sound-terminal">
    <purpose>A challenge of seven bytes is not given, or cannot be used.</purpose>
    <reading>
      Step 7 is skipped for an answer of eight bytes, but result 6 does not allow one: it fails.
    </reading>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_1" expect="9000"/>
    <set-dst n="3" key="DV_CERT_1" expect="9000"/>
    <verify-certificate n="4" name="IS_CERT_1" expect="9000"/>
    <set-at n="5" key="IS_CERT_1" expect="9000"/>
    <get-challenge n="6" le="7" expect="9000 checking-error" data-size="7"/>
    <external-authenticate n="7" key="IS_KEY_01" if="previous-succeeded"
                           expect="checking-error 6300"/>
  </case>

  <case id="ISO7816_K_14" version="1.2" profiles="TA DG3" each="access-protocol"
        controls="dg3-by-sfi sound-terminal">
    <purpose>A signature over no challenge is refused and opens nothing.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_1" expect="9000"/>
    <set-dst n="3" key="DV_CERT_1" expect="9000"/>
    <verify-certificate n="4" name="IS_CERT_1" expect="9000"/>
    <set-at n="5" key="IS_CERT_1" expect="9000"/>
    <external-authenticate n="6" key="IS_KEY_01" expect="checking-error 6300"/>
    <read-binary n="7" sfi="DG3" le="1" expect="checking-error"/>
  </case>

  <case id="ISO7816_K_15" version="1.2" profiles="TA DG3" each="access-protocol"
        controls="dg3-by-sfi sound-terminal">
    <purpose>A signature with no key named for it is refused and opens nothing.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_1" expect="9000"/>
    <set-dst n="3" key="DV_CERT_1" expect="9000"/>
    <verify-certificate n="4" name="IS_CERT_1" expect="9000"/>
    <get-challenge n="5" expect="9000 checking-error" data-size="8" skip-rest="on-error"/>
    <external-authenticate n="6" key="IS_KEY_01" expect="checking-error 6300"/>
    <read-binary n="7" sfi="DG3" le="1" expect="checking-error"/>
  </case>

  <case id="ISO7816_K_17" version="1.2" profiles="TA DG3" each="access-protocol"
        controls="dg3-by-sfi sound-terminal">
    <purpose>A key named under a wrong tag is not selected and opens nothing.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_1" expect="9000"/>
    <set-dst n="3" key="DV_CERT_1" expect="9000"/>
    <verify-certificate n="4" name="IS_CERT_1" expect="9000"/>
    <set-at n="5" key="IS_CERT_1" tag="84" expect="checking-error"/>
    <get-challenge n="6" expect="9000 checking-error" data-size="8" skip-rest="on-error"/>
    <external-authenticate n="7" key="IS_KEY_01" expect="checking-error 6300"/>
    <read-binary n="8" sfi="DG3" le="1" expect="checking-error"/>
  </case>

  <case id="ISO7816_K_18" version="1.2" profiles="TA DG3" each="access-protocol"
        controls="dg3-by-sfi">
    <purpose>The rights from Terminal Authentication are gone after a power cycle.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_1" expect="9000"/>
    <set-dst n="3" key="DV_CERT_1" expect="9000"/>
    <verify-certificate n="4" name="IS_CERT_1" expect="9000"/>
    <set-at n="5" key="IS_CERT_1" expect="9000"/>
    <get-challenge n="6" expect="9000" data-size="8"/>
    <external-authenticate n="7" key="IS_KEY_01" expect="9000"/>
    <reset><open/></reset>
    <read-binary n="8" sfi="DG3" le="1" expect="checking-error"/>
  </case>

  <case id="ISO7816_K_19" version="1.2" profiles="TA" each="access-protocol">
    <purpose>Terminal Authentication still works after Passive and Active Authentication.</purpose>
    <given>
      <open/>
      <chip-authentication/>
      <passive-authentication/>
      <active-authentication/>
      <read-trust-points primary="CVCA_CERT_00"/>
    </given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_1" expect="9000"/>
    <set-dst n="3" key="DV_CERT_1" expect="9000"/>
    <verify-certificate n="4" name="IS_CERT_1" expect="9000"/>
    <set-at n="5" key="IS_CERT_1" expect="9000"/>
    <get-challenge n="6" expect="9000" data-size="8"/>
    <external-authenticate n="7" key="IS_KEY_01" expect="9000"/>
  </case>

  <case id="ISO7816_K_20" version="1.2" profiles="TA PACE" each="pace-info"
        controls="sound-terminal">
    <purpose>After PACE, a signature that is not bound to that run of PACE is refused.</purpose>
    <reading>
      The printed example damages the signature, which repeats ISO7816_L_11. A right signature over
      the document number is sent instead, so a chip with static binding fails.
    </reading>
    <given>
      <open protocol="PACE"/>
      <chip-authentication/>
      <read-trust-points primary="CVCA_CERT_00"/>
    </given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_1" expect="9000"/>
    <set-dst n="3" key="DV_CERT_1" expect="9000"/>
    <verify-certificate n="4" name="IS_CERT_1" expect="9000"/>
    <set-at n="5" key="IS_CERT_1" expect="9000"/>
    <get-challenge n="6" expect="9000" data-size="8"/>
    <external-authenticate n="7" key="IS_KEY_01" change="bound-to-document-number"
                           expect="checking-error 6300"/>
  </case>
</suite>
