<?xml version="1.0" encoding="UTF-8"?>
<!-- Section 3.3: which files can be read, and when. -->
<suite format="1" standard="BSI TR-03105 Part 3.2 v1.5.1">

  <case id="ISO7816_H_1" version="1.2" profiles="TA DG3" each="access-protocol"
        controls="dg3-after-select">
    <purpose>Without Terminal Authentication, DG3 cannot be selected and then read.</purpose>
    <given><open/><chip-authentication/></given>
    <select n="1" file="DG3" expect="9000 checking-error" skip-rest="on-error"/>
    <read-binary n="2" le="1" expect="checking-error"/>
  </case>

  <case id="ISO7816_H_2" version="1.2" profiles="TA DG4" each="access-protocol"
        controls="dg4-after-select">
    <purpose>Without Terminal Authentication, DG4 cannot be selected and then read.</purpose>
    <given><open/><chip-authentication/></given>
    <select n="1" file="DG4" expect="9000 checking-error" skip-rest="on-error"/>
    <read-binary n="2" le="1" expect="checking-error"/>
  </case>

  <case id="ISO7816_H_3" version="1.2" profiles="TA DG3" each="access-protocol"
        controls="dg3-by-sfi">
    <purpose>Without Terminal Authentication, DG3 cannot be read by its SFI.</purpose>
    <given><open/><chip-authentication/></given>
    <read-binary n="1" sfi="DG3" le="1" expect="checking-error"/>
  </case>

  <case id="ISO7816_H_4" version="1.2" profiles="TA DG4" each="access-protocol"
        controls="dg4-by-sfi">
    <purpose>Without Terminal Authentication, DG4 cannot be read by its SFI.</purpose>
    <given><open/><chip-authentication/></given>
    <read-binary n="1" sfi="DG4" le="1" expect="checking-error"/>
  </case>

  <case id="ISO7816_H_5" version="1.2" profiles="TA DG3 OddIns" each="access-protocol"
        controls="dg3-odd-by-sfi">
    <purpose>Without Terminal Authentication, the odd instruction cannot read DG3 by SFI.</purpose>
    <given><open/><chip-authentication/></given>
    <read-binary n="1" sfi="DG3" odd="true" le="7" expect="checking-error"/>
  </case>

  <case id="ISO7816_H_6" version="1.2" profiles="TA DG4 OddIns" each="access-protocol"
        controls="dg4-odd-by-sfi">
    <purpose>Without Terminal Authentication, the odd instruction cannot read DG4 by SFI.</purpose>
    <given><open/><chip-authentication/></given>
    <read-binary n="1" sfi="DG4" odd="true" le="7" expect="checking-error"/>
  </case>

  <case id="ISO7816_H_7" version="1.2" profiles="TA" controls="cvca-after-select">
    <purpose>Before BAC or PACE, EF.CVCA cannot be selected and then read.</purpose>
    <select n="1" file="application" send="plain" expect="9000 checking-error"
            skip-rest="on-error"/>
    <select n="2" file="EF.CVCA" send="plain" expect="9000 checking-error"/>
    <read-binary n="3" le="1" send="plain" expect="checking-error"/>
  </case>

  <case id="ISO7816_H_8" version="1.2" profiles="TA" controls="cvca-by-sfi">
    <purpose>Before BAC or PACE, EF.CVCA cannot be read by its SFI.</purpose>
    <reading>
      The printed P1 is the bare SFI, which would be an offset; 80 plus the SFI is sent.
    </reading>
    <select n="1" file="application" send="plain" expect="9000 checking-error"
            skip-rest="on-error"/>
    <read-binary n="2" sfi="EF.CVCA" le="1" send="plain" expect="checking-error"/>
  </case>

  <case id="ISO7816_H_9" version="1.2" profiles="TA OddIns" controls="cvca-odd-by-sfi">
    <purpose>Before BAC or PACE, the odd instruction cannot read EF.CVCA by SFI.</purpose>
    <select n="1" file="application" send="plain" expect="9000 checking-error"
            skip-rest="on-error"/>
    <read-binary n="2" sfi="EF.CVCA" odd="true" le="7" send="plain" expect="checking-error"/>
  </case>

  <case id="ISO7816_H_10" version="1.2" profiles="TA OddIns" controls="cvca-odd-by-fid">
    <purpose>Before BAC or PACE, the odd instruction cannot read EF.CVCA by FID.</purpose>
    <select n="1" file="application" send="plain" expect="9000 checking-error"
            skip-rest="on-error"/>
    <read-binary n="2" fid="EF.CVCA" odd="true" le="7" send="plain" expect="checking-error"/>
  </case>

  <case id="ISO7816_H_11" version="1.2" profiles="TA DG3 OddIns" each="access-protocol"
        controls="dg3-odd-by-fid">
    <purpose>Without Terminal Authentication, the odd instruction cannot read DG3 by FID.</purpose>
    <given><open/><chip-authentication/></given>
    <read-binary n="1" fid="DG3" odd="true" le="7" expect="checking-error"/>
  </case>

  <case id="ISO7816_H_12" version="1.2" profiles="TA DG4 OddIns" each="access-protocol"
        controls="dg4-odd-by-fid">
    <purpose>Without Terminal Authentication, the odd instruction cannot read DG4 by FID.</purpose>
    <given><open/><chip-authentication/></given>
    <read-binary n="1" fid="DG4" odd="true" le="7" expect="checking-error"/>
  </case>

  <case id="ISO7816_H_13" version="1.2" profiles="TA" each="access-protocol pace-info">
    <purpose>Once the chip is open, EF.CVCA can be selected and gives 36 bytes.</purpose>
    <given><open/></given>
    <select n="1" file="EF.CVCA" expect="9000"/>
    <read-binary n="2" le="36" expect="9000" data-size="36"/>
  </case>

  <case id="ISO7816_H_14" version="1.2" profiles="TA" each="access-protocol">
    <purpose>Once the chip is open, EF.CVCA gives 36 bytes by its SFI.</purpose>
    <reading>
      The printed P1 is the bare SFI, which would be an offset; 80 plus the SFI is sent.
    </reading>
    <given><open/></given>
    <read-binary n="1" sfi="EF.CVCA" le="36" expect="9000" data-size="36"/>
  </case>

  <case id="ISO7816_H_15" version="1.2" profiles="TA OddIns" each="access-protocol">
    <purpose>Once the chip is open, the odd instruction reads all of EF.CVCA by SFI.</purpose>
    <given><open/></given>
    <read-binary n="1" sfi="EF.CVCA" odd="true" le="38" expect="9000" data-size="38"
                 data-object="53"/>
  </case>

  <case id="ISO7816_H_16" version="1.2" profiles="TA OddIns" each="access-protocol">
    <purpose>Once the chip is open, the odd instruction reads all of EF.CVCA by FID.</purpose>
    <given><open/></given>
    <read-binary n="1" fid="EF.CVCA" odd="true" le="38" expect="9000" data-size="38"
                 data-object="53"/>
  </case>
</suite>
