<?xml version="1.0" encoding="UTF-8"?>
<!-- Command sequences that the harness runs for its own ends. They have no verdicts. -->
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

  <procedure id="select-terminal">
    <purpose>Goes as far as the challenge of Terminal Authentication.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_1" expect="9000"/>
    <set-dst n="3" key="DV_CERT_1" expect="9000"/>
    <verify-certificate n="4" name="IS_CERT_1" expect="9000"/>
    <set-at n="5" key="IS_CERT_1" expect="9000"/>
  </procedure>

  <procedure id="short-lived-terminal">
    <purpose>
      Accepted only while the date is within 13 days of the start. This and the next three find out
      where the date stands, and none of them can move it.
    </purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_6" expect="9000"/>
    <set-dst n="3" key="DV_CERT_6" expect="9000"/>
    <verify-certificate n="4" name="IS_CERT_6b" expect="9000"/>
  </procedure>

  <procedure id="month-long-terminal">
    <purpose>
      Accepted after the one above was refused: the date has moved, by a month at most.
    </purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_4" expect="9000"/>
    <set-dst n="3" key="DV_CERT_4" expect="9000"/>
    <verify-certificate n="4" name="IS_CERT_4" expect="9000"/>
  </procedure>

  <procedure id="month-long-dv">
    <purpose>
      Accepted after those above were refused: the date does not explain that, so the cases are left
      to judge the chip.
    </purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_4" expect="9000"/>
  </procedure>

  <procedure id="long-lived-dv">
    <purpose>Accepted after those above were refused: the date has moved by over a month.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_7a" expect="9000"/>
  </procedure>
</suite>
