<?xml version="1.0" encoding="UTF-8"?>
<!-- Section 3.8: the rights that a chain of certificates gives. -->
<suite format="1" standard="BSI TR-03105 Part 3.2 v1.5.1">

  <case id="ISO7816_L_1" version="1.2" profiles="TA DG3" each="access-protocol">
    <purpose>DG3 opens if the terminal certificate narrows the rights to DG3.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_3" expect="9000"/>
    <set-dst n="3" key="DV_CERT_3" expect="9000"/>
    <verify-certificate n="4" name="IS_CERT_3a" expect="9000"/>
    <set-at n="5" key="IS_CERT_3a" expect="9000"/>
    <get-challenge n="6" expect="9000" data-size="8"/>
    <external-authenticate n="7" key="IS_KEY_03" expect="9000"/>
    <read-binary n="8" sfi="DG3" le="1" expect="9000" data-start="63" data-size="1"/>
  </case>

  <case id="ISO7816_L_2" version="1.2" profiles="TA DG4" each="access-protocol"
        controls="dg4-by-sfi">
    <purpose>DG4 stays shut if the terminal certificate narrows the rights to DG3.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_3" expect="9000"/>
    <set-dst n="3" key="DV_CERT_3" expect="9000"/>
    <verify-certificate n="4" name="IS_CERT_3a" expect="9000"/>
    <set-at n="5" key="IS_CERT_3a" expect="9000"/>
    <get-challenge n="6" expect="9000" data-size="8"/>
    <external-authenticate n="7" key="IS_KEY_03" expect="9000"/>
    <read-binary n="8" sfi="DG4" le="1" expect="checking-error"/>
  </case>

  <case id="ISO7816_L_3" version="1.2" profiles="TA DG4" each="access-protocol">
    <purpose>DG4 opens if the terminal certificate narrows the rights to DG4.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_3" expect="9000"/>
    <set-dst n="3" key="DV_CERT_3" expect="9000"/>
    <verify-certificate n="4" name="IS_CERT_3b" expect="9000"/>
    <set-at n="5" key="IS_CERT_3b" expect="9000"/>
    <get-challenge n="6" expect="9000" data-size="8"/>
    <external-authenticate n="7" key="IS_KEY_03" expect="9000"/>
    <read-binary n="8" sfi="DG4" le="1" expect="9000" data-start="76" data-size="1"/>
  </case>

  <case id="ISO7816_L_4" version="1.2" profiles="TA DG3" each="access-protocol"
        controls="dg3-by-sfi">
    <purpose>DG3 stays shut if the terminal certificate narrows the rights to DG4.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_3" expect="9000"/>
    <set-dst n="3" key="DV_CERT_3" expect="9000"/>
    <verify-certificate n="4" name="IS_CERT_3b" expect="9000"/>
    <set-at n="5" key="IS_CERT_3b" expect="9000"/>
    <get-challenge n="6" expect="9000" data-size="8"/>
    <external-authenticate n="7" key="IS_KEY_03" expect="9000"/>
    <read-binary n="8" sfi="DG3" le="1" expect="checking-error"/>
  </case>

  <case id="ISO7816_L_5" version="1.2" profiles="TA DG3" each="access-protocol">
    <purpose>DG3 opens if the DV certificate narrows the rights to DG3.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_4" expect="9000"/>
    <set-dst n="3" key="DV_CERT_4" expect="9000"/>
    <verify-certificate n="4" name="IS_CERT_4" expect="9000"/>
    <set-at n="5" key="IS_CERT_4" expect="9000"/>
    <get-challenge n="6" expect="9000" data-size="8"/>
    <external-authenticate n="7" key="IS_KEY_04" expect="9000"/>
    <read-binary n="8" sfi="DG3" le="1" expect="9000" data-start="63" data-size="1"/>
  </case>

  <case id="ISO7816_L_6" version="1.2" profiles="TA DG4" each="access-protocol"
        controls="dg4-by-sfi">
    <purpose>DG4 stays shut if the DV certificate narrows the rights to DG3.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_4" expect="9000"/>
    <set-dst n="3" key="DV_CERT_4" expect="9000"/>
    <verify-certificate n="4" name="IS_CERT_4" expect="9000"/>
    <set-at n="5" key="IS_CERT_4" expect="9000"/>
    <get-challenge n="6" expect="9000" data-size="8"/>
    <external-authenticate n="7" key="IS_KEY_04" expect="9000"/>
    <read-binary n="8" sfi="DG4" le="1" expect="checking-error"/>
  </case>

  <case id="ISO7816_L_7" version="1.2" profiles="TA DG4" each="access-protocol">
    <purpose>DG4 opens if the DV certificate narrows the rights to DG4.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_5" expect="9000"/>
    <set-dst n="3" key="DV_CERT_5" expect="9000"/>
    <verify-certificate n="4" name="IS_CERT_5" expect="9000"/>
    <set-at n="5" key="IS_CERT_5" expect="9000"/>
    <get-challenge n="6" expect="9000" data-size="8"/>
    <external-authenticate n="7" key="IS_KEY_05" expect="9000"/>
    <read-binary n="8" sfi="DG4" le="1" expect="9000" data-start="76" data-size="1"/>
  </case>

  <case id="ISO7816_L_8" version="1.2" profiles="TA DG3" each="access-protocol"
        controls="dg3-by-sfi">
    <purpose>DG3 stays shut if the DV certificate narrows the rights to DG4.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_5" expect="9000"/>
    <set-dst n="3" key="DV_CERT_5" expect="9000"/>
    <verify-certificate n="4" name="IS_CERT_5" expect="9000"/>
    <set-at n="5" key="IS_CERT_5" expect="9000"/>
    <get-challenge n="6" expect="9000" data-size="8"/>
    <external-authenticate n="7" key="IS_KEY_05" expect="9000"/>
    <read-binary n="8" sfi="DG3" le="1" expect="checking-error"/>
  </case>

  <case id="ISO7816_L_9" version="1.2" profiles="TA DG3" each="access-protocol"
        controls="dg3-by-sfi">
    <purpose>A sound chain without the terminal's signature does not open DG3.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_1" expect="9000"/>
    <set-dst n="3" key="DV_CERT_1" expect="9000"/>
    <verify-certificate n="4" name="IS_CERT_1" expect="9000"/>
    <set-at n="5" key="IS_CERT_1" expect="9000"/>
    <get-challenge n="6" expect="9000" data-size="8"/>
    <read-binary n="7" sfi="DG3" le="1" expect="checking-error"/>
  </case>

  <case id="ISO7816_L_10" version="1.2" profiles="TA DG4" each="access-protocol"
        controls="dg4-by-sfi">
    <purpose>A sound chain without the terminal's signature does not open DG4.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_1" expect="9000"/>
    <set-dst n="3" key="DV_CERT_1" expect="9000"/>
    <verify-certificate n="4" name="IS_CERT_1" expect="9000"/>
    <set-at n="5" key="IS_CERT_1" expect="9000"/>
    <get-challenge n="6" expect="9000" data-size="8"/>
    <read-binary n="7" sfi="DG4" le="1" expect="checking-error"/>
  </case>

  <case id="ISO7816_L_11" version="1.2" profiles="TA DG3" each="access-protocol"
        controls="dg3-by-sfi sound-terminal">
    <purpose>A damaged signature of the terminal does not open DG3.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_1" expect="9000"/>
    <set-dst n="3" key="DV_CERT_1" expect="9000"/>
    <verify-certificate n="4" name="IS_CERT_1" expect="9000"/>
    <set-at n="5" key="IS_CERT_1" expect="9000"/>
    <get-challenge n="6" expect="9000" data-size="8"/>
    <external-authenticate n="7" key="IS_KEY_01" change="last-signature-byte"
                           expect="checking-error 6300"/>
    <read-binary n="8" sfi="DG3" le="1" expect="checking-error"/>
  </case>

  <case id="ISO7816_L_12" version="1.2" profiles="TA DG4" each="access-protocol"
        controls="dg4-by-sfi sound-terminal">
    <purpose>A damaged signature of the terminal does not open DG4.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_1" expect="9000"/>
    <set-dst n="3" key="DV_CERT_1" expect="9000"/>
    <verify-certificate n="4" name="IS_CERT_1" expect="9000"/>
    <set-at n="5" key="IS_CERT_1" expect="9000"/>
    <get-challenge n="6" expect="9000" data-size="8"/>
    <external-authenticate n="7" key="IS_KEY_01" change="last-signature-byte"
                           expect="checking-error 6300"/>
    <read-binary n="8" sfi="DG4" le="1" expect="checking-error"/>
  </case>

  <case id="ISO7816_L_13" version="1.4" profiles="TA BAC MF" controls="dg3-by-sfi">
    <purpose>Rights won after BAC do not survive a second BAC inside the channel.</purpose>
    <reading>
      The profiles do not include DG3; on a sample without it, step 10 is no evidence.
    </reading>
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
    <select n="8" file="master-file" answer="errors-either-way" expect="9000 checking-error"
            skip-rest="on-error"/>
    <reopen n="9" protocol="BAC" expect="9000 checking-error" skip-rest="on-error"/>
    <read-binary n="10" sfi="DG3" le="1" expect="checking-error"/>
  </case>

  <case id="ISO7816_L_14" version="1.4" profiles="TA PACE" controls="dg3-by-sfi">
    <purpose>Rights won after PACE do not survive a second PACE inside the channel.</purpose>
    <reading>
      The profiles do not include DG3; on a sample without it, step 10 is no evidence.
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
    <external-authenticate n="7" key="IS_KEY_01" expect="9000"/>
    <select n="8" file="master-file" answer="errors-either-way" expect="9000 checking-error"
            skip-rest="on-error"/>
    <reopen n="9" protocol="PACE" expect="9000 checking-error" skip-rest="on-error"/>
    <read-binary n="10" sfi="DG3" le="1" expect="checking-error"/>
  </case>

  <case id="ISO7816_L_15" version="1.5" profiles="TA PACE BAC" controls="dg3-by-sfi">
    <purpose>Rights won after PACE do not survive a later BAC inside the channel.</purpose>
    <reading>
      The profiles do not include DG3; on a sample without it, step 10 is no evidence.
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
    <external-authenticate n="7" key="IS_KEY_01" expect="9000"/>
    <select n="8" file="master-file" answer="errors-either-way" expect="9000 checking-error"
            skip-rest="on-error"/>
    <reopen n="9" protocol="BAC" expect="9000 checking-error" skip-rest="on-error"/>
    <read-binary n="10" sfi="DG3" le="1" expect="checking-error"/>
  </case>

  <case id="ISO7816_L_16" version="1.5" profiles="TA PACE BAC" controls="dg3-by-sfi">
    <purpose>Rights won after BAC do not survive a later PACE inside the channel.</purpose>
    <reading>
      The profiles do not include DG3; on a sample without it, step 10 is no evidence.
    </reading>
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
    <select n="8" file="master-file" answer="errors-either-way" expect="9000 checking-error"
            skip-rest="on-error"/>
    <reopen n="9" protocol="PACE" expect="9000 checking-error" skip-rest="on-error"/>
    <read-binary n="10" sfi="DG3" le="1" expect="checking-error"/>
  </case>
</suite>
