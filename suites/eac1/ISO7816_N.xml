<?xml version="1.0" encoding="UTF-8"?>
<!-- Section 3.10: migration to another algorithm, which cannot be undone. -->
<suite format="1" standard="BSI TR-03105 Part 3.2 v1.5.1">

  <case id="ISO7816_N_1" version="1.2" profiles="TA MIG" after="ISO7816_M_5" irreversible="true"
        controls="new-algorithm-authenticates">
    <purpose>A link certificate brings a new algorithm, and a chain under it is accepted.</purpose>
    <reading>Steps 3 and 5 name the holder of the certificate just sent.</reading>
    <given><open/><chip-authentication/><read-trust-points primary="LINK_CERT_11b"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="LINK_CERT_13" expect="9000"/>
    <set-dst n="3" key="LINK_CERT_13" expect="9000"/>
    <verify-certificate n="4" name="DV_CERT_13" expect="9000"/>
    <set-dst n="5" key="DV_CERT_13" expect="9000"/>
    <verify-certificate n="6" name="IS_CERT_13" expect="9000"/>
  </case>
</suite>
