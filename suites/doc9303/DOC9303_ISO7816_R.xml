<?xml version="1.0" encoding="UTF-8"?>
<!-- Active Authentication. Each challenge is random, since none may be used twice. -->
<suite format="1" standard="ICAO Doc 9303, modelled on ICAO test standard Part 3 v3.2">

  <control id="active-authentication-works" profiles="AA">
    <purpose>A challenge of eight bytes is signed.</purpose>
    <given><open/><read-aa-key/></given>
    <internal-authenticate n="1" expect="9000"/>
  </control>

  <case id="DOC9303_ISO7816_R_2" profiles="AA BAC" clause="Doc 9303-11, 6.1.1 and 6.1.3">
    <purpose>After BAC, the chip signs a challenge under secure messaging.</purpose>
    <given><open protocol="BAC"/><read-aa-key/></given>
    <internal-authenticate n="1" expect="9000"/>
  </case>

  <case id="DOC9303_ISO7816_R_3" profiles="AA" controls="active-authentication-works"
        clause="Doc 9303-11, 6.1.2.1">
    <purpose>A challenge of four bytes is refused.</purpose>
    <reading>
      The input must have eight bytes. The list sends the command in plain, where the size would not
      be why it is refused. Here it comes in a session.
    </reading>
    <given><open/><read-aa-key/></given>
    <internal-authenticate n="1" expect="refusal" answer="errors-either-way">
      <edit at="plain" cut="4"/>
    </internal-authenticate>
  </case>

  <case id="DOC9303_ISO7816_R_4" profiles="AA" controls="active-authentication-works"
        clause="Doc 9303-11, 6.1.2.1">
    <purpose>A challenge of nine bytes is refused.</purpose>
    <reading>
      The input must have eight bytes. The list sends the command in plain, where the size would not
      be why it is refused. Here it comes in a session.
    </reading>
    <given><open/><read-aa-key/></given>
    <internal-authenticate n="1" expect="refusal" answer="errors-either-way">
      <edit at="plain" append="99"/>
    </internal-authenticate>
  </case>

  <case id="DOC9303_ISO7816_R_5" profiles="AA AA-RSA" clause="Doc 9303-11, 6.1.2.1 and 6.1.2.2">
    <purpose>
      The RSA signature follows ISO/IEC 9796-2 scheme 1, with a trailer that names its hash, and
      verifies with DG15. The chip's own nonce in it is new each time.
    </purpose>
    <given><open/><read-aa-key/></given>
    <internal-authenticate n="1" expect="9000"/>
    <reset/>
    <internal-authenticate n="2" expect="9000" differs-from="1"/>
  </case>

  <case id="DOC9303_ISO7816_R_6" profiles="AA AA-ECDSA" clause="Doc 9303-11, 6.1.2.3 and 9.2.4">
    <purpose>
      The ECDSA signature is in plain format, has the hash that DG14 names, and verifies with DG15.
      That hash is of SHA-2, and no longer than the key.
    </purpose>
    <given><open/><read-aa-key/></given>
    <internal-authenticate n="1" hash="allowed" expect="9000"/>
  </case>

  <case id="DOC9303_ISO7816_R_7" profiles="AA PACE" clause="Doc 9303-11, 6.1.1 and 6.1.3">
    <purpose>After PACE, the chip signs a challenge under secure messaging.</purpose>
    <given><open protocol="PACE"/><read-aa-key/></given>
    <internal-authenticate n="1" expect="9000"/>
  </case>
</suite>
