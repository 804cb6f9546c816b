<?xml version="1.0" encoding="UTF-8"?>
<!-- The procedure with which a reading of release 0.2.0 got at DG3 and DG4. Never change it. -->
<suite format="1" standard="BSI TR-03105 Part 3.2 v1.5.1">

  <procedure id="authorise">
    <purpose>Gains the rights to read DG3 and DG4.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_1" expect="9000"/>
    <set-dst n="3" key="DV_CERT_1" expect="9000"/>
    <verify-certificate n="4" name="IS_CERT_1" expect="9000"/>
    <set-at n="5" key="IS_CERT_1" expect="9000"/>
    <get-challenge n="6" expect="9000" data-size="8"/>
    <external-authenticate n="7" key="IS_KEY_01" expect="9000"/>
  </procedure>
</suite>
