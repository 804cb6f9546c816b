<?xml version="1.0" encoding="UTF-8"?>
<!--
  ISO7816_J_44, J_45 and J_53 with link certificates that do not bear the trust point's name. A sound
  chip stays as it was. A faulty one gets a new trust point for good, with the root's own key.
-->
<suite format="1" standard="emrtdtest">

  <case id="LINK_ROLE_1" version="1.0" profiles="TA" irreversible="true">
    <purpose>A domestic DV cannot certify a CVCA under a fresh name.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_10a" expect="9000"/>
    <set-dst n="3" key="DV_CERT_10a" expect="9000"/>
    <verify-certificate n="4" name="LINK_CERT_10x" expect="checking-error 6300"/>
  </case>

  <case id="LINK_ROLE_2" version="1.0" profiles="TA" irreversible="true">
    <purpose>A foreign DV cannot certify a CVCA under a fresh name.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_10b" expect="9000"/>
    <set-dst n="3" key="DV_CERT_10b" expect="9000"/>
    <verify-certificate n="4" name="LINK_CERT_10x" expect="checking-error 6300"/>
  </case>

  <case id="LINK_ROLE_3" version="1.0" profiles="TA" irreversible="true">
    <purpose>An inspection system cannot certify a CVCA under a fresh name.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_11a" expect="9000"/>
    <set-dst n="3" key="DV_CERT_11a" expect="9000"/>
    <verify-certificate n="4" name="IS_CERT_11a" expect="9000"/>
    <set-dst n="5" key="IS_CERT_11a" expect="9000 checking-error"/>
    <verify-certificate n="6" name="LINK_CERT_11x" expect="checking-error 6300"/>
  </case>
</suite>
