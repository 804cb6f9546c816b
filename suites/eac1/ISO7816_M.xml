<?xml version="1.0" encoding="UTF-8"?>
<!-- Section 3.9: updates of the date and the trust points, which cannot be undone. -->
<suite format="1" standard="BSI TR-03105 Part 3.2 v1.5.1">

  <case id="ISO7816_M_1" version="1.2" profiles="TA" irreversible="true"
        controls="terminal-not-yet-expired">
    <purpose>A terminal certificate under a domestic DV moves the current date.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_6" expect="9000"/>
    <set-dst n="3" key="DV_CERT_6" expect="9000"/>
    <verify-certificate n="4" name="IS_CERT_6a" expect="9000"/>
    <reset/>
    <set-dst n="5" key="trust-point" expect="9000"/>
    <verify-certificate n="6" name="DV_CERT_6" expect="9000"/>
    <set-dst n="7" key="DV_CERT_6" expect="9000"/>
    <verify-certificate n="8" name="IS_CERT_6b" expect="checking-error 6300"/>
  </case>

  <case id="ISO7816_M_2" version="1.2" profiles="TA" irreversible="true"
        controls="dv-not-yet-expired">
    <purpose>A DV certificate moves the current date.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_6a" expect="9000"/>
    <reset/>
    <set-dst n="3" key="trust-point" expect="9000"/>
    <verify-certificate n="4" name="DV_CERT_6" expect="checking-error 6300"/>
  </case>

  <case id="ISO7816_M_3" version="1.2" profiles="TA" irreversible="true"
        controls="old-root-disabled">
    <purpose>
      A link certificate adds a trust point, and the old one serves until it expires.
    </purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="LINK_CERT_7" expect="9000"/>
    <reset/>
    <select n="3" file="EF.CVCA" expect="9000"/>
    <read-binary n="3" le="36" expect="9000" data-size="36"/>
    <check-trust-points n="3" first="LINK_CERT_7" second="CVCA_CERT_00" zero-fill="true"/>
    <set-dst n="4" key="second-trust-point" expect="9000"/>
    <verify-certificate n="5" name="DV_CERT_7a" expect="9000"/>
    <reset/>
    <set-dst n="6" key="trust-point" expect="9000"/>
    <verify-certificate n="7" name="DV_CERT_7b" expect="9000"/>
    <reset/>
    <set-dst n="8" as-in-step="4" expect="9000 checking-error"/>
    <verify-certificate n="9" name="DV_CERT_7a" expect="checking-error 6300"/>
  </case>

  <case id="ISO7816_M_4" version="1.2" profiles="TA" after="ISO7816_M_3" irreversible="true">
    <purpose>Two link certificates in one session replace both trust points.</purpose>
    <reading>
      Steps 3 and 5 name the holder of the certificate just sent. The newer trust point must come
      first, as TR-03110 demands, and the fill is whatever the names leave.
    </reading>
    <given><open/><chip-authentication/><read-trust-points primary="LINK_CERT_7"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="LINK_CERT_8" expect="9000"/>
    <set-dst n="3" key="LINK_CERT_8" expect="9000"/>
    <verify-certificate n="4" name="LINK_CERT_9" expect="9000"/>
    <set-dst n="5" key="LINK_CERT_9" expect="9000"/>
    <verify-certificate n="6" name="DV_CERT_9" expect="9000"/>
    <select n="7" file="EF.CVCA" expect="9000"/>
    <read-binary n="7" le="36" expect="9000" data-size="36"/>
    <check-trust-points n="7" first="LINK_CERT_9" second="LINK_CERT_8" zero-fill="true"/>
  </case>

  <case id="ISO7816_M_5" version="1.2" profiles="TA" after="ISO7816_M_4" irreversible="true">
    <purpose>A new trust point cannot certify an inspection system directly.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="LINK_CERT_9"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="LINK_CERT_11b" expect="9000"/>
    <set-dst n="3" key="LINK_CERT_11b" expect="9000"/>
    <verify-certificate n="4" name="IS_CERT_11c" expect="checking-error 6300"/>
  </case>

  <case id="ISO7816_M_6" version="1.2" profiles="TA" after="ISO7816_M_5">
    <purpose>After the updates, EF.CVCA holds two names and is still 36 bytes long.</purpose>
    <reading>
      The six bytes of fill imply the names that ISO7816_M_5 leaves, so those are demanded. The
      warning 6282 is no checking error and fails step 5.
    </reading>
    <given><open/></given>
    <select n="1" file="EF.CVCA" expect="9000"/>
    <read-binary n="2" le="36" expect="9000" data-size="36"/>
    <check-trust-points n="3" first="LINK_CERT_11b" second="LINK_CERT_9"/>
    <check-trust-points n="4" zero-fill="true"/>
    <read-binary n="5" offset="36" le="1" expect="checking-error"/>
  </case>
</suite>
