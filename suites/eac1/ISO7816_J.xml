<?xml version="1.0" encoding="UTF-8"?>
<!--
  Section 3.6: certificate verification that leaves a sound chip as it was. The cases that could
  move a faulty chip's date are in ISO7816_J_dates.xml.
-->
<suite format="1" standard="BSI TR-03105 Part 3.2 v1.5.1">

  <case id="ISO7816_J_1" version="1.2" profiles="TA" each="access-protocol">
    <purpose>A sound chain from the trust point to an inspection system is accepted.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_1" expect="9000"/>
    <set-dst n="3" key="DV_CERT_1" expect="9000"/>
    <verify-certificate n="4" name="IS_CERT_1" expect="9000"/>
  </case>

  <case id="ISO7816_J_2" version="1.2" profiles="TA" each="access-protocol" controls="sound-chain">
    <purpose>A sound chain is refused after an unknown key was named as its root.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" change="last-character" expect="9000 checking-error"/>
    <verify-certificate n="2" name="DV_CERT_1" expect="checking-error 6300"/>
    <set-dst n="3" key="DV_CERT_1" expect="9000 checking-error"/>
    <verify-certificate n="4" name="IS_CERT_1" expect="checking-error 6300"/>
  </case>

  <case id="ISO7816_J_3" version="1.2" profiles="TA" each="access-protocol" controls="sound-chain">
    <purpose>A DV certificate with a damaged signature is refused and vouches for nothing.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_1" change="last-signature-byte"
                        expect="checking-error 6300"/>
    <set-dst n="3" key="DV_CERT_1" expect="9000 checking-error"/>
    <verify-certificate n="4" name="IS_CERT_1" expect="checking-error 6300"/>
  </case>

  <case id="ISO7816_J_4" version="1.2" profiles="TA" each="access-protocol" controls="sound-chain">
    <purpose>A DV certificate without its signature is refused and vouches for nothing.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_1" change="no-signature" expect="checking-error 6300"/>
    <set-dst n="3" key="DV_CERT_1" expect="9000 checking-error"/>
    <verify-certificate n="4" name="IS_CERT_1" expect="checking-error 6300"/>
  </case>

  <case id="ISO7816_J_5" version="1.2" profiles="TA" each="access-protocol" controls="sound-chain">
    <purpose>A DV certificate without its body is refused and vouches for nothing.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_1" change="no-body" expect="checking-error 6300"/>
    <set-dst n="3" key="DV_CERT_1" expect="9000 checking-error"/>
    <verify-certificate n="4" name="IS_CERT_1" expect="checking-error 6300"/>
  </case>

  <case id="ISO7816_J_6" version="1.2" profiles="TA" each="access-protocol" controls="sound-chain">
    <purpose>A DV certificate without an authorization is refused and vouches for nothing.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_1a" expect="checking-error 6300"/>
    <set-dst n="3" key="DV_CERT_1a" expect="9000 checking-error"/>
    <verify-certificate n="4" name="IS_CERT_1" expect="checking-error 6300"/>
  </case>

  <case id="ISO7816_J_8" version="1.2" profiles="TA" each="access-protocol" controls="sound-chain">
    <purpose>A DV certificate without an expiry date is refused and vouches for nothing.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_1c" expect="checking-error 6300"/>
    <set-dst n="3" key="DV_CERT_1c" expect="9000 checking-error"/>
    <verify-certificate n="4" name="IS_CERT_1" expect="checking-error 6300"/>
  </case>

  <case id="ISO7816_J_10" version="1.2" profiles="TA DATE" each="access-protocol"
        controls="sound-chain">
    <purpose>
      A DV certificate whose expiry date is not digits is refused and vouches for nothing.
    </purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_1e" expect="checking-error 6300"/>
    <set-dst n="3" key="DV_CERT_1e" expect="9000 checking-error"/>
    <verify-certificate n="4" name="IS_CERT_1" expect="checking-error 6300"/>
  </case>

  <case id="ISO7816_J_12" version="1.2" profiles="TA" each="access-protocol" controls="sound-chain">
    <purpose>An unprotected command in the middle of a chain ends secure messaging.</purpose>
    <reading>Step 1 is printed without a length after the tag 83; one is sent.</reading>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" send="plain" expect="9000 checking-error"/>
    <verify-certificate n="2" name="DV_CERT_1" answer="plain" expect="checking-error"/>
    <reset/>
    <set-dst n="3" key="trust-point" expect="9000"/>
    <verify-certificate n="4" name="DV_CERT_1" send="plain" expect="checking-error"/>
    <set-dst n="5" key="DV_CERT_1" answer="plain" expect="checking-error"/>
  </case>

  <case id="ISO7816_J_13" version="1.2" profiles="TA" each="access-protocol" controls="sound-chain">
    <purpose>
      MSE:Set DST with a wrong class is refused; a protected refusal keeps the session.
    </purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" class="8C" answer="errors-either-way" expect="checking-error"/>
    <liveness n="2" if="previous-protected" expect="9000"/>
  </case>

  <case id="ISO7816_J_15" version="1.2" profiles="TA" each="access-protocol" controls="sound-chain">
    <purpose>
      A certificate sent with a wrong class is refused; a protected refusal keeps the session.
    </purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_1" class="8C" answer="errors-either-way"
                        expect="checking-error"/>
    <liveness n="3" if="previous-protected" expect="9000"/>
  </case>

  <case id="ISO7816_J_17" version="1.2" profiles="TA" each="access-protocol" controls="sound-chain">
    <purpose>A DV certificate with a wrong body tag is refused and vouches for nothing.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_1" body-tag="7F4F" expect="checking-error 6300"/>
    <set-dst n="3" key="DV_CERT_1" expect="9000 checking-error"/>
    <verify-certificate n="4" name="IS_CERT_1" expect="checking-error 6300"/>
  </case>

  <case id="ISO7816_J_18" version="1.2" profiles="TA" each="access-protocol" controls="sound-chain">
    <purpose>
      A DV certificate with a wrong signature tag is refused and vouches for nothing.
    </purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_1" signature-tag="5F38" expect="checking-error 6300"/>
    <set-dst n="3" key="DV_CERT_1" expect="9000 checking-error"/>
    <verify-certificate n="4" name="IS_CERT_1" expect="checking-error 6300"/>
  </case>

  <case id="ISO7816_J_20" version="1.2" profiles="TA DATE" each="access-protocol"
        controls="sound-chain">
    <purpose>A DV certificate that expires on day 32 is refused and vouches for nothing.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_1g" expect="checking-error 6300"/>
    <set-dst n="3" key="DV_CERT_1g" expect="9000 checking-error"/>
    <verify-certificate n="4" name="IS_CERT_1" expect="checking-error 6300"/>
  </case>

  <case id="ISO7816_J_22" version="1.2" profiles="TA" each="access-protocol" controls="sound-chain">
    <purpose>An imported DV key is gone after a power cycle.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_1" expect="9000"/>
    <reset><open/><chip-authentication/></reset>
    <set-dst n="3" key="DV_CERT_1" expect="9000 checking-error"/>
    <verify-certificate n="4" name="IS_CERT_1" expect="checking-error 6300"/>
  </case>

  <case id="ISO7816_J_23" version="1.2" profiles="TA" each="access-protocol" controls="sound-chain">
    <purpose>
      A DV certificate for an unknown terminal type is refused and vouches for nothing.
    </purpose>
    <reading>
      The printed OID is id-AT, which a chip with EAC 2 knows; the ICS can name another.
    </reading>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_1i" expect="checking-error 6300"/>
    <set-dst n="3" key="DV_CERT_1i" expect="9000 checking-error"/>
    <verify-certificate n="4" name="IS_CERT_1" expect="checking-error 6300"/>
  </case>

  <case id="ISO7816_J_24" version="1.2" profiles="TA" each="access-protocol" controls="sound-chain">
    <purpose>
      A DV certificate whose key has an undefined OID is refused and vouches for nothing.
    </purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_1j" expect="checking-error 6300"/>
    <set-dst n="3" key="DV_CERT_1j" expect="9000 checking-error"/>
    <verify-certificate n="4" name="IS_CERT_1" expect="checking-error 6300"/>
  </case>

  <case id="ISO7816_J_43" version="1.2" profiles="TA" each="access-protocol" controls="sound-chain">
    <purpose>The CVCA cannot certify an inspection system directly.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="IS_CERT_10" expect="checking-error 6300"/>
  </case>

  <case id="ISO7816_J_44" version="1.2" profiles="TA" each="access-protocol"
        controls="roles-checked trust-points-unchanged">
    <purpose>A domestic DV cannot certify a CVCA.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_10a" expect="9000"/>
    <set-dst n="3" key="DV_CERT_10a" expect="9000"/>
    <verify-certificate n="4" name="LINK_CERT_10" expect="checking-error 6300"/>
  </case>

  <case id="ISO7816_J_45" version="1.2" profiles="TA" each="access-protocol"
        controls="roles-checked trust-points-unchanged">
    <purpose>A foreign DV cannot certify a CVCA.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_10b" expect="9000"/>
    <set-dst n="3" key="DV_CERT_10b" expect="9000"/>
    <verify-certificate n="4" name="LINK_CERT_10" expect="checking-error 6300"/>
  </case>

  <case id="ISO7816_J_46" version="1.2" profiles="TA" each="access-protocol">
    <purpose>A domestic DV cannot certify a domestic DV.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_10a" expect="9000"/>
    <set-dst n="3" key="DV_CERT_10a" expect="9000"/>
    <verify-certificate n="4" name="DV_CERT_10c" expect="checking-error 6300"/>
  </case>

  <case id="ISO7816_J_47" version="1.2" profiles="TA" each="access-protocol">
    <purpose>A domestic DV cannot certify a foreign DV.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_10a" expect="9000"/>
    <set-dst n="3" key="DV_CERT_10a" expect="9000"/>
    <verify-certificate n="4" name="DV_CERT_10d" expect="checking-error 6300"/>
  </case>

  <case id="ISO7816_J_48" version="1.2" profiles="TA" each="access-protocol">
    <purpose>A foreign DV cannot certify a domestic DV.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_10b" expect="9000"/>
    <set-dst n="3" key="DV_CERT_10b" expect="9000"/>
    <verify-certificate n="4" name="DV_CERT_10c" expect="checking-error 6300"/>
  </case>

  <case id="ISO7816_J_49" version="1.2" profiles="TA" each="access-protocol">
    <purpose>A foreign DV cannot certify a foreign DV.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_10b" expect="9000"/>
    <set-dst n="3" key="DV_CERT_10b" expect="9000"/>
    <verify-certificate n="4" name="DV_CERT_10d" expect="checking-error 6300"/>
  </case>

  <case id="ISO7816_J_50" version="1.2" profiles="TA" each="access-protocol">
    <purpose>An inspection system cannot certify a foreign DV.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_11a" expect="9000"/>
    <set-dst n="3" key="DV_CERT_11a" expect="9000"/>
    <verify-certificate n="4" name="IS_CERT_11a" expect="9000"/>
    <set-dst n="5" key="IS_CERT_11a" expect="9000 checking-error"/>
    <verify-certificate n="6" name="DV_CERT_11b" expect="checking-error 6300"/>
  </case>

  <case id="ISO7816_J_51" version="1.2" profiles="TA" each="access-protocol">
    <purpose>An inspection system cannot certify a domestic DV.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_11a" expect="9000"/>
    <set-dst n="3" key="DV_CERT_11a" expect="9000"/>
    <verify-certificate n="4" name="IS_CERT_11a" expect="9000"/>
    <set-dst n="5" key="IS_CERT_11a" expect="9000 checking-error"/>
    <verify-certificate n="6" name="DV_CERT_11c" expect="checking-error 6300"/>
  </case>

  <case id="ISO7816_J_52" version="1.2" profiles="TA" each="access-protocol">
    <purpose>An inspection system cannot certify an inspection system.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_11a" expect="9000"/>
    <set-dst n="3" key="DV_CERT_11a" expect="9000"/>
    <verify-certificate n="4" name="IS_CERT_11a" expect="9000"/>
    <set-dst n="5" key="IS_CERT_11a" expect="9000 checking-error"/>
    <verify-certificate n="6" name="IS_CERT_11b" expect="checking-error 6300"/>
  </case>

  <case id="ISO7816_J_53" version="1.2" profiles="TA" each="access-protocol"
        controls="roles-checked trust-points-unchanged">
    <purpose>An inspection system cannot certify a CVCA.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_11a" expect="9000"/>
    <set-dst n="3" key="DV_CERT_11a" expect="9000"/>
    <verify-certificate n="4" name="IS_CERT_11a" expect="9000"/>
    <set-dst n="5" key="IS_CERT_11a" expect="9000 checking-error"/>
    <verify-certificate n="6" name="LINK_CERT_11a" expect="checking-error 6300"/>
  </case>

  <case id="ISO7816_J_55" version="1.2" profiles="TA" each="access-protocol" controls="sound-chain">
    <purpose>
      A DV certificate whose key is shorter than the CVCA's is refused and vouches for nothing.
    </purpose>
    <reading>
      A short EC key is sent without domain parameters, which would be a second flaw.
    </reading>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_14b" expect="checking-error 6300"/>
    <set-dst n="3" key="DV_CERT_14b" expect="9000 checking-error"/>
    <verify-certificate n="4" name="IS_CERT_14a" expect="checking-error 6300"/>
  </case>

  <case id="ISO7816_J_56" version="1.2" profiles="TA" each="access-protocol" controls="sound-chain">
    <purpose>A terminal certificate whose key is shorter than the CVCA's is refused.</purpose>
    <reading>
      A short EC key is sent without domain parameters, which would be a second flaw.
    </reading>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_14a" expect="9000"/>
    <set-dst n="3" key="DV_CERT_14a" expect="9000"/>
    <verify-certificate n="4" name="IS_CERT_14b" expect="checking-error 6300"/>
  </case>
</suite>
