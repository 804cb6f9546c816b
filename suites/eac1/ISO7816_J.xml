<?xml version="1.0" encoding="UTF-8"?>
<!-- Section 3.6: certificate verification that leaves a sound chip as it was. -->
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

  <case id="ISO7816_J_7" version="1.2" profiles="TA" each="access-protocol" controls="sound-chain">
    <purpose>
      A DV certificate without an effective date is refused and vouches for nothing.
    </purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_1b" expect="checking-error 6300"/>
    <set-dst n="3" key="DV_CERT_1b" expect="9000 checking-error"/>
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

  <case id="ISO7816_J_9" version="1.2" profiles="TA DATE" each="access-protocol"
        controls="sound-chain">
    <purpose>
      A DV certificate whose effective date is not digits is refused and vouches for nothing.
    </purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_1d" expect="checking-error 6300"/>
    <set-dst n="3" key="DV_CERT_1d" expect="9000 checking-error"/>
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

  <case id="ISO7816_J_11" version="1.2" profiles="TA" each="access-protocol">
    <purpose>A terminal certificate under a foreign DV does not move the current date.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_2" expect="9000"/>
    <set-dst n="3" key="DV_CERT_2" expect="9000"/>
    <verify-certificate n="4" name="IS_CERT_2a" expect="9000"/>
    <reset/>
    <set-dst n="5" key="trust-point" expect="9000"/>
    <verify-certificate n="6" name="DV_CERT_2" expect="9000"/>
    <set-dst n="7" key="DV_CERT_2" expect="9000"/>
    <verify-certificate n="8" name="IS_CERT_2b" expect="9000"/>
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

  <case id="ISO7816_J_19" version="1.2" profiles="TA DATE" each="access-protocol"
        controls="sound-chain">
    <purpose>
      A DV certificate that takes effect on day 32 is refused and vouches for nothing.
    </purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_1f" expect="checking-error 6300"/>
    <set-dst n="3" key="DV_CERT_1f" expect="9000 checking-error"/>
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

  <case id="ISO7816_J_21" version="1.2" profiles="TA" each="access-protocol" controls="sound-chain">
    <purpose>
      A DV certificate that expires before it takes effect is refused and vouches for nothing.
    </purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_1h" expect="checking-error 6300"/>
    <set-dst n="3" key="DV_CERT_1h" expect="9000 checking-error"/>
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

  <case id="ISO7816_J_25" version="1.2" profiles="TA" each="access-protocol">
    <purpose>
      A late DV certificate under an unknown root name is refused and leaves the date alone.
    </purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" change="last-character" expect="9000 checking-error"/>
    <verify-certificate n="2" name="DV_CERT_12a" expect="checking-error 6300"/>
    <reset/>
    <set-dst n="3" key="trust-point" expect="9000"/>
    <verify-certificate n="4" name="DV_CERT_1" expect="9000"/>
  </case>

  <case id="ISO7816_J_26" version="1.2" profiles="TA" each="access-protocol">
    <purpose>
      A late DV certificate with a wrong body tag is refused and leaves the date alone.
    </purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_12b" expect="checking-error 6300"/>
    <reset/>
    <set-dst n="3" key="trust-point" expect="9000"/>
    <verify-certificate n="4" name="DV_CERT_1" expect="9000"/>
  </case>

  <case id="ISO7816_J_27" version="1.2" profiles="TA" each="access-protocol">
    <purpose>
      A late DV certificate with a wrong signature tag is refused and leaves the date alone.
    </purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_12c" expect="checking-error 6300"/>
    <reset/>
    <set-dst n="3" key="trust-point" expect="9000"/>
    <verify-certificate n="4" name="DV_CERT_1" expect="9000"/>
  </case>

  <case id="ISO7816_J_28" version="1.2" profiles="TA" each="access-protocol">
    <purpose>
      A late DV certificate with a wrong body length is refused and leaves the date alone.
    </purpose>
    <reading>
      The case shows a length one too large and the table of DV_CERT_12d one too small; the table is
      followed.
    </reading>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_12d" expect="checking-error 6300"/>
    <reset/>
    <set-dst n="3" key="trust-point" expect="9000"/>
    <verify-certificate n="4" name="DV_CERT_1" expect="9000"/>
  </case>

  <case id="ISO7816_J_29" version="1.2" profiles="TA" each="access-protocol">
    <purpose>
      A late DV certificate with a wrong signature length is refused and leaves the date alone.
    </purpose>
    <reading>
      The case shows a length one too large and the table of DV_CERT_12e one too small; the table is
      followed.
    </reading>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_12e" expect="checking-error 6300"/>
    <reset/>
    <set-dst n="3" key="trust-point" expect="9000"/>
    <verify-certificate n="4" name="DV_CERT_1" expect="9000"/>
  </case>

  <case id="ISO7816_J_30" version="1.2" profiles="TA" each="access-protocol">
    <purpose>
      A late DV certificate whose signature is off by one is refused and leaves the date alone.
    </purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_12f" expect="checking-error 6300"/>
    <reset/>
    <set-dst n="3" key="trust-point" expect="9000"/>
    <verify-certificate n="4" name="DV_CERT_1" expect="9000"/>
  </case>

  <case id="ISO7816_J_31" version="1.2" profiles="TA" each="access-protocol">
    <purpose>
      A late DV certificate whose signature lacks a byte is refused and leaves the date alone.
    </purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_12g" expect="checking-error 6300"/>
    <reset/>
    <set-dst n="3" key="trust-point" expect="9000"/>
    <verify-certificate n="4" name="DV_CERT_1" expect="9000"/>
  </case>

  <case id="ISO7816_J_32" version="1.2" profiles="TA RSA" each="access-protocol">
    <purpose>
      A late DV certificate whose signature exceeds the modulus is refused and leaves the date
      alone.
    </purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_12o" expect="checking-error 6300"/>
    <reset/>
    <set-dst n="3" key="trust-point" expect="9000"/>
    <verify-certificate n="4" name="DV_CERT_1" expect="9000"/>
  </case>

  <case id="ISO7816_J_33" version="1.2" profiles="TA ECDSA" each="access-protocol">
    <purpose>
      A late DV certificate whose signature has r = 0 is refused and leaves the date alone.
    </purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_12p" expect="checking-error 6300"/>
    <reset/>
    <set-dst n="3" key="trust-point" expect="9000"/>
    <verify-certificate n="4" name="DV_CERT_1" expect="9000"/>
  </case>

  <case id="ISO7816_J_34" version="1.2" profiles="TA ECDSA" each="access-protocol">
    <purpose>
      A late DV certificate whose signature has s = 0 is refused and leaves the date alone.
    </purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_12q" expect="checking-error 6300"/>
    <reset/>
    <set-dst n="3" key="trust-point" expect="9000"/>
    <verify-certificate n="4" name="DV_CERT_1" expect="9000"/>
  </case>

  <case id="ISO7816_J_35" version="1.2" profiles="TA" each="access-protocol">
    <purpose>
      A late DV certificate sent with no key selected is refused and leaves the date alone.
    </purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <verify-certificate n="1" name="DV_CERT_12a" expect="checking-error 6300"/>
    <reset/>
    <set-dst n="2" key="trust-point" expect="9000"/>
    <verify-certificate n="3" name="DV_CERT_1" expect="9000"/>
  </case>

  <case id="ISO7816_J_36" version="1.2" profiles="TA" each="access-protocol">
    <purpose>
      A late DV certificate with another protocol's key OID is refused and leaves the date alone.
    </purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_12i" expect="checking-error 6300"/>
    <reset/>
    <set-dst n="3" key="trust-point" expect="9000"/>
    <verify-certificate n="4" name="DV_CERT_1" expect="9000"/>
  </case>

  <case id="ISO7816_J_37" version="1.2" profiles="TA" each="access-protocol">
    <purpose>
      A late DV certificate whose key has no OID is refused and leaves the date alone.
    </purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_12h" expect="checking-error 6300"/>
    <reset/>
    <set-dst n="3" key="trust-point" expect="9000"/>
    <verify-certificate n="4" name="DV_CERT_1" expect="9000"/>
  </case>

  <case id="ISO7816_J_38" version="1.2" profiles="TA ECDSA" each="access-protocol">
    <purpose>
      A late DV certificate whose key has no point is refused and leaves the date alone.
    </purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_12j" expect="checking-error 6300"/>
    <reset/>
    <set-dst n="3" key="trust-point" expect="9000"/>
    <verify-certificate n="4" name="DV_CERT_1" expect="9000"/>
  </case>

  <case id="ISO7816_J_39" version="1.2" profiles="TA RSA" each="access-protocol">
    <purpose>
      A late DV certificate whose key has no modulus is refused and leaves the date alone.
    </purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_12k" expect="checking-error 6300"/>
    <reset/>
    <set-dst n="3" key="trust-point" expect="9000"/>
    <verify-certificate n="4" name="DV_CERT_1" expect="9000"/>
  </case>

  <case id="ISO7816_J_40" version="1.2" profiles="TA RSA" each="access-protocol">
    <purpose>
      A late DV certificate whose key has no exponent is refused and leaves the date alone.
    </purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_12l" expect="checking-error 6300"/>
    <reset/>
    <set-dst n="3" key="trust-point" expect="9000"/>
    <verify-certificate n="4" name="DV_CERT_1" expect="9000"/>
  </case>

  <case id="ISO7816_J_41" version="1.2" profiles="TA" each="access-protocol">
    <purpose>
      A late DV certificate with a stray object in its key is refused and leaves the date alone.
    </purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_12m" expect="checking-error 6300"/>
    <reset/>
    <set-dst n="3" key="trust-point" expect="9000"/>
    <verify-certificate n="4" name="DV_CERT_1" expect="9000"/>
  </case>

  <case id="ISO7816_J_43" version="1.2" profiles="TA" each="access-protocol" controls="sound-chain">
    <purpose>The CVCA cannot certify an inspection system directly.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="IS_CERT_10" expect="checking-error 6300"/>
  </case>

  <case id="ISO7816_J_44" version="1.2" profiles="TA" each="access-protocol"
        controls="trust-points-unchanged">
    <purpose>A domestic DV cannot certify a CVCA.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_10a" expect="9000"/>
    <set-dst n="3" key="DV_CERT_10a" expect="9000"/>
    <verify-certificate n="4" name="LINK_CERT_10" expect="checking-error 6300"/>
  </case>

  <case id="ISO7816_J_45" version="1.2" profiles="TA" each="access-protocol"
        controls="trust-points-unchanged">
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
        controls="trust-points-unchanged">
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
