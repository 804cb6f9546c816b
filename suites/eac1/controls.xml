<?xml version="1.0" encoding="UTF-8"?>
<!-- Checks beyond the printed steps. None changes a chip for good. See doc/suites.md. -->
<suite format="1" standard="emrtdtest">

  <control id="dg3-after-select" profiles="TA DG3">
    <purpose>With the rights to it, DG3 can be selected and then read.</purpose>
    <given>
      <open/>
      <chip-authentication/>
      <read-trust-points primary="CVCA_CERT_00"/>
      <perform procedure="authorise"/>
    </given>
    <select n="1" file="DG3" expect="9000"/>
    <read-binary n="2" le="1" expect="9000" data-size="1"/>
  </control>

  <control id="dg3-by-sfi" profiles="TA DG3">
    <purpose>With the rights to it, DG3 can be read by its SFI.</purpose>
    <given>
      <open/>
      <chip-authentication/>
      <read-trust-points primary="CVCA_CERT_00"/>
      <perform procedure="authorise"/>
    </given>
    <read-binary n="1" sfi="DG3" le="1" expect="9000" data-size="1"/>
  </control>

  <control id="dg3-odd-by-sfi" profiles="TA DG3 OddIns">
    <purpose>With the rights to it, the odd instruction reads DG3 by SFI.</purpose>
    <given>
      <open/>
      <chip-authentication/>
      <read-trust-points primary="CVCA_CERT_00"/>
      <perform procedure="authorise"/>
    </given>
    <read-binary n="1" sfi="DG3" odd="true" le="7" expect="9000" data-object="53"/>
  </control>

  <control id="dg3-odd-by-fid" profiles="TA DG3 OddIns">
    <purpose>With the rights to it, the odd instruction reads DG3 by FID.</purpose>
    <given>
      <open/>
      <chip-authentication/>
      <read-trust-points primary="CVCA_CERT_00"/>
      <perform procedure="authorise"/>
    </given>
    <read-binary n="1" fid="DG3" odd="true" le="7" expect="9000" data-object="53"/>
  </control>

  <control id="dg4-after-select" profiles="TA DG4">
    <purpose>With the rights to it, DG4 can be selected and then read.</purpose>
    <given>
      <open/>
      <chip-authentication/>
      <read-trust-points primary="CVCA_CERT_00"/>
      <perform procedure="authorise"/>
    </given>
    <select n="1" file="DG4" expect="9000"/>
    <read-binary n="2" le="1" expect="9000" data-size="1"/>
  </control>

  <control id="dg4-by-sfi" profiles="TA DG4">
    <purpose>With the rights to it, DG4 can be read by its SFI.</purpose>
    <given>
      <open/>
      <chip-authentication/>
      <read-trust-points primary="CVCA_CERT_00"/>
      <perform procedure="authorise"/>
    </given>
    <read-binary n="1" sfi="DG4" le="1" expect="9000" data-size="1"/>
  </control>

  <control id="dg4-odd-by-sfi" profiles="TA DG4 OddIns">
    <purpose>With the rights to it, the odd instruction reads DG4 by SFI.</purpose>
    <given>
      <open/>
      <chip-authentication/>
      <read-trust-points primary="CVCA_CERT_00"/>
      <perform procedure="authorise"/>
    </given>
    <read-binary n="1" sfi="DG4" odd="true" le="7" expect="9000" data-object="53"/>
  </control>

  <control id="dg4-odd-by-fid" profiles="TA DG4 OddIns">
    <purpose>With the rights to it, the odd instruction reads DG4 by FID.</purpose>
    <given>
      <open/>
      <chip-authentication/>
      <read-trust-points primary="CVCA_CERT_00"/>
      <perform procedure="authorise"/>
    </given>
    <read-binary n="1" fid="DG4" odd="true" le="7" expect="9000" data-object="53"/>
  </control>

  <control id="cvca-after-select" profiles="TA">
    <purpose>Once the chip is open, EF.CVCA can be selected and then read.</purpose>
    <given><open/></given>
    <select n="1" file="EF.CVCA" expect="9000"/>
    <read-binary n="2" le="1" expect="9000" data-size="1"/>
  </control>

  <control id="cvca-by-sfi" profiles="TA">
    <purpose>Once the chip is open, EF.CVCA can be read by its SFI.</purpose>
    <given><open/></given>
    <read-binary n="1" sfi="EF.CVCA" le="1" expect="9000" data-size="1"/>
  </control>

  <control id="cvca-odd-by-sfi" profiles="TA OddIns">
    <purpose>Once the chip is open, the odd instruction reads EF.CVCA by SFI.</purpose>
    <given><open/></given>
    <read-binary n="1" sfi="EF.CVCA" odd="true" le="7" expect="9000" data-object="53"/>
  </control>

  <control id="cvca-odd-by-fid" profiles="TA OddIns">
    <purpose>Once the chip is open, the odd instruction reads EF.CVCA by FID.</purpose>
    <given><open/></given>
    <read-binary n="1" fid="EF.CVCA" odd="true" le="7" expect="9000" data-object="53"/>
  </control>

  <control id="set-kat-works" each="3des-key">
    <purpose>MSE:Set KAT succeeds when nothing is wrong with it.</purpose>
    <given><open/></given>
    <set-kat n="1" expect="9000"/>
    <liveness n="2" keys="new" expect="9000"/>
  </control>

  <control id="general-authenticate-works" each="ca-info">
    <purpose>MSE:Set AT and GENERAL AUTHENTICATE succeed when nothing is wrong with them.</purpose>
    <given><open/></given>
    <set-at-for-ca n="1" expect="9000"/>
    <general-authenticate n="2" expect="9000"/>
    <liveness n="3" keys="new" expect="9000"/>
  </control>

  <control id="sound-chain">
    <purpose>The chain without any flaw is accepted.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_1" expect="9000"/>
    <set-dst n="3" key="DV_CERT_1" expect="9000"/>
    <verify-certificate n="4" name="IS_CERT_1" expect="9000"/>
  </control>

  <control id="sound-terminal">
    <purpose>Terminal Authentication succeeds when nothing is wrong with it.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_1" expect="9000"/>
    <set-dst n="3" key="DV_CERT_1" expect="9000"/>
    <verify-certificate n="4" name="IS_CERT_1" expect="9000"/>
    <set-at n="5" key="IS_CERT_1" expect="9000"/>
    <get-challenge n="6" expect="9000" data-size="8"/>
    <external-authenticate n="7" key="IS_KEY_01" expect="9000"/>
  </control>

  <control id="challenges-differ" failure="finding" fresh="true">
    <purpose>A challenge does not come again, in the same session or after a power cycle.</purpose>
    <given>
      <open/>
      <chip-authentication/>
      <read-trust-points primary="CVCA_CERT_00"/>
      <perform procedure="select-terminal"/>
    </given>
    <get-challenge n="1" expect="9000" data-size="8"/>
    <get-challenge n="2" differs-from="1" expect="9000 checking-error" data-size="8"/>
    <reset/>
    <get-challenge n="3" differs-from="1" expect="9000" data-size="8"/>
  </control>

  <!--
    The printed link certificates bear the trust point's name, which is reason enough to refuse them.
    These have a fresh name and the role of a DV, whose key a chip forgets with the session.
  -->
  <control id="roles-checked">
    <purpose>
      Neither a DV nor an inspection system can certify a wrong role under a fresh name.
    </purpose>
    <given><open/><chip-authentication/></given>
    <set-dst n="1" key="CVCA_CERT_00" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_10a" expect="9000"/>
    <set-dst n="3" key="DV_CERT_10a" expect="9000"/>
    <verify-certificate n="4" name="DV_CERT_10c" expect="checking-error 6300"/>
    <set-dst n="5" key="CVCA_CERT_00" expect="9000"/>
    <verify-certificate n="6" name="DV_CERT_11a" expect="9000"/>
    <set-dst n="7" key="DV_CERT_11a" expect="9000"/>
    <verify-certificate n="8" name="IS_CERT_11a" expect="9000"/>
    <set-dst n="9" key="IS_CERT_11a" expect="9000 checking-error"/>
    <verify-certificate n="10" name="DV_CERT_11b" expect="checking-error 6300"/>
  </control>

  <control id="trust-points-unchanged" failure="finding" fresh="true">
    <purpose>The refused link certificate has left EF.CVCA as it was.</purpose>
    <given><open/></given>
    <select n="1" file="EF.CVCA" expect="9000"/>
    <read-binary n="2" le="36" expect="9000"/>
    <check-trust-points n="3" unchanged="true"/>
  </control>

  <control id="terminal-not-yet-expired" when="before" fresh="true">
    <purpose>
      Before the date moves, the terminal certificate that is to expire is accepted.
    </purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_6" expect="9000"/>
    <set-dst n="3" key="DV_CERT_6" expect="9000"/>
    <verify-certificate n="4" name="IS_CERT_6b" expect="9000"/>
  </control>

  <control id="dv-not-yet-expired" when="before" fresh="true">
    <purpose>Before the date moves, the DV certificate that is to expire is accepted.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="CVCA_CERT_00"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_6" expect="9000"/>
  </control>

  <control id="old-root-disabled" failure="finding" fresh="true">
    <purpose>
      The expired root no longer vouches for a DV certificate that is still valid itself.
    </purpose>
    <given><open/><chip-authentication/></given>
    <set-dst n="1" key="CVCA_CERT_00" expect="9000 checking-error"/>
    <verify-certificate n="2" name="DV_CERT_7c" expect="checking-error 6300"/>
  </control>

  <control id="new-algorithm-authenticates" failure="finding" fresh="true">
    <purpose>Terminal Authentication succeeds with the new algorithm.</purpose>
    <given><open/><chip-authentication/><read-trust-points primary="LINK_CERT_13"/></given>
    <set-dst n="1" key="trust-point" expect="9000"/>
    <verify-certificate n="2" name="DV_CERT_13" expect="9000"/>
    <set-dst n="3" key="DV_CERT_13" expect="9000"/>
    <verify-certificate n="4" name="IS_CERT_13" expect="9000"/>
    <set-at n="5" key="IS_CERT_13" expect="9000"/>
    <get-challenge n="6" expect="9000" data-size="8"/>
    <external-authenticate n="7" key="IS_KEY_13" expect="9000"/>
  </control>
</suite>
