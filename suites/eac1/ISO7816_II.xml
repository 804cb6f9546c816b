<?xml version="1.0" encoding="UTF-8"?>
<!-- Section 3.5 of version 1.4.1: Chip Authentication by MSE:Set AT and GENERAL AUTHENTICATE. -->
<suite format="1" standard="BSI TR-03105 Part 3.2 v1.4.1">

  <case id="ISO7816_II_1" version="1.2" profiles="CA_ATGA" each="access-protocol pace-info ca-info">
    <purpose>A valid ephemeral key in GENERAL AUTHENTICATE brings new session keys.</purpose>
    <given><open/></given>
    <set-at-for-ca n="1" expect="9000"/>
    <general-authenticate n="2" expect="9000" data-start="7C00" data-size="2"/>
    <liveness n="3" keys="new" expect="9000"/>
  </case>

  <case id="ISO7816_II_2" version="1.2" profiles="CA_ATGA" each="access-protocol ca-info"
        controls="general-authenticate-works">
    <purpose>The old session keys are void after GENERAL AUTHENTICATE.</purpose>
    <reading>
      Result 3 names no form; a chip that cannot verify a command answers in plain, as in
      ISO7816_I_2.
    </reading>
    <given><open/></given>
    <set-at-for-ca n="1" expect="9000"/>
    <general-authenticate n="2" expect="9000" data-start="7C00" data-size="2"/>
    <liveness n="3" keys="old" answer="plain" expect="checking-error"/>
  </case>

  <case id="ISO7816_II_3" version="1.2" profiles="CA_ATGA ECDH" each="access-protocol ca-info"
        controls="general-authenticate-works">
    <purpose>A point of a curve of another size is refused, and the old session goes on.</purpose>
    <reading>Result 2 names no form; the old session keys are demanded, as step 3 implies.</reading>
    <given><open/></given>
    <set-at-for-ca n="1" expect="9000"/>
    <general-authenticate n="2" ephemeral="other-curve" expect="checking-error 6300"/>
    <liveness n="3" keys="old" expect="9000"/>
  </case>

  <case id="ISO7816_II_4" version="1.4" profiles="CA_ATGA" each="ca-info"
        controls="general-authenticate-works">
    <purpose>Without BAC or PACE, the two commands open no session, whatever they answer.</purpose>
    <select n="1" file="application" send="plain" expect="9000 checking-error"
            skip-rest="on-error"/>
    <set-at-for-ca n="2" send="plain" expect="9000 checking-error"/>
    <general-authenticate n="3" send="plain" expect="9000 checking-error"/>
    <liveness n="4" keys="new" answer="plain" expect="checking-error"/>
  </case>

  <case id="ISO7816_II_5" version="1.2" profiles="CA_ATGA" each="access-protocol ca-info"
        controls="general-authenticate-works">
    <purpose>Unprotected commands agree on nothing, and end the session.</purpose>
    <reading>
      Result 1 names no form for 9000; the command is unprotected, so a plain one is demanded.
    </reading>
    <given><open/></given>
    <set-at-for-ca n="1" send="plain" expect="9000 checking-error"/>
    <general-authenticate n="2" send="plain" expect="checking-error"/>
    <liveness n="3" keys="old" answer="plain" expect="checking-error"/>
  </case>

  <case id="ISO7816_II_6" version="1.2" profiles="CA_ATGA" each="access-protocol ca-info"
        controls="general-authenticate-works">
    <purpose>Both commands are refused with a wrong class.</purpose>
    <given><open/></given>
    <set-at-for-ca n="1" class="8C" answer="errors-either-way" expect="checking-error"/>
    <general-authenticate n="2" class="8C" answer="errors-either-way" expect="checking-error"/>
  </case>

  <case id="ISO7816_II_7" version="1.2" profiles="CA_ATGA" each="access-protocol ca-info"
        controls="general-authenticate-works">
    <purpose>An ephemeral key under a wrong tag is refused, and the old session goes on.</purpose>
    <given><open/></given>
    <set-at-for-ca n="1" expect="9000"/>
    <general-authenticate n="2" tag="81" expect="checking-error"/>
    <liveness n="3" keys="old" expect="9000"/>
  </case>

  <case id="ISO7816_II_8" version="1.2" profiles="CA_ATGA ECDH" each="access-protocol ca-info"
        controls="general-authenticate-works">
    <purpose>The point (0, 0) is refused, and the old session goes on.</purpose>
    <given><open/></given>
    <set-at-for-ca n="1" expect="9000"/>
    <general-authenticate n="2" ephemeral="zero" expect="checking-error 6300"/>
    <liveness n="3" keys="old" expect="9000"/>
  </case>

  <case id="ISO7816_II_9" version="1.2" profiles="CA_ATGA ECDH" each="access-protocol ca-info">
    <purpose>A point whose x starts with a zero byte is accepted.</purpose>
    <given><open/></given>
    <set-at-for-ca n="1" expect="9000"/>
    <general-authenticate n="2" ephemeral="short-x" expect="9000" data-start="7C00" data-size="2"/>
    <liveness n="3" keys="new" expect="9000"/>
  </case>

  <case id="ISO7816_II_10" version="1.2" profiles="CA_ATGA ECDH" each="access-protocol ca-info">
    <purpose>A point whose x has its top bit set is accepted.</purpose>
    <reading>
      Where the prime is no whole number of bytes, the top bit is that of its length.
    </reading>
    <given><open/></given>
    <set-at-for-ca n="1" expect="9000"/>
    <general-authenticate n="2" ephemeral="high-x" expect="9000" data-start="7C00" data-size="2"/>
    <liveness n="3" keys="new" expect="9000"/>
  </case>

  <case id="ISO7816_II_11" version="1.2" profiles="CA_ATGA ECDH" each="access-protocol ca-info">
    <purpose>A point whose y starts with a zero byte is accepted.</purpose>
    <reading>The case does not say where to pad; the zeros go on the left.</reading>
    <given><open/></given>
    <set-at-for-ca n="1" expect="9000"/>
    <general-authenticate n="2" ephemeral="short-y" expect="9000" data-start="7C00" data-size="2"/>
    <liveness n="3" keys="new" expect="9000"/>
  </case>

  <case id="ISO7816_II_12" version="1.2" profiles="CA_ATGA ECDH" each="access-protocol ca-info">
    <purpose>A point whose y has its top bit set is accepted.</purpose>
    <reading>
      Where the prime is no whole number of bytes, the top bit is that of its length.
    </reading>
    <given><open/></given>
    <set-at-for-ca n="1" expect="9000"/>
    <general-authenticate n="2" ephemeral="high-y" expect="9000" data-start="7C00" data-size="2"/>
    <liveness n="3" keys="new" expect="9000"/>
  </case>

  <case id="ISO7816_II_13" version="1.2" profiles="CA_ATGA KeyRef" each="access-protocol ca-info"
        controls="general-authenticate-works">
    <purpose>An unknown key id is refused, and the old session goes on.</purpose>
    <given><open/></given>
    <set-at-for-ca n="1" key-id="invalid" expect="checking-error 6300"/>
    <liveness n="2" keys="old" expect="9000"/>
  </case>

  <case id="ISO7816_II_14" version="1.2" profiles="CA_ATGA DH" each="access-protocol ca-info"
        controls="general-authenticate-works">
    <purpose>The DH key p + 1 is refused, and the old session goes on.</purpose>
    <given><open/></given>
    <set-at-for-ca n="1" expect="9000"/>
    <general-authenticate n="2" ephemeral="above-prime" expect="checking-error 6300"/>
    <liveness n="3" keys="old" expect="9000"/>
  </case>

  <case id="ISO7816_II_15" version="1.2" profiles="CA_ATGA ECDH" each="access-protocol ca-info"
        controls="general-authenticate-works">
    <purpose>A point off the curve is refused, and the old session goes on.</purpose>
    <given><open/></given>
    <set-at-for-ca n="1" expect="9000"/>
    <general-authenticate n="2" ephemeral="off-curve" expect="checking-error 6300"/>
    <liveness n="3" keys="old" expect="9000"/>
  </case>
</suite>
