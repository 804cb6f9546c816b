<?xml version="1.0" encoding="UTF-8"?>
<!--
  Section 3.6: the cases that send a certificate whose effective date is late, or is no date. A chip
  that accepts one may move its date for good, and then refuses the certificates of units K and L.
  So these run after them.
-->
<suite format="1" standard="BSI TR-03105 Part 3.2 v1.5.1">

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
</suite>
