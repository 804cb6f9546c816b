<?xml version="1.0" encoding="UTF-8"?>
<!-- Section 3.4 of version 1.4.1: Chip Authentication by MSE:Set KAT. -->
<suite format="1" standard="BSI TR-03105 Part 3.2 v1.4.1">

  <case id="ISO7816_I_1" version="1.2" profiles="CA_KAT" each="access-protocol pace-info 3des-key">
    <purpose>A valid ephemeral key in MSE:Set KAT brings new session keys.</purpose>
    <given><open/></given>
    <set-kat n="1" expect="9000"/>
    <liveness n="2" keys="new" expect="9000"/>
  </case>

  <case id="ISO7816_I_2" version="1.2" profiles="CA_KAT" each="access-protocol 3des-key"
        controls="set-kat-works">
    <purpose>The old session keys are void after MSE:Set KAT.</purpose>
    <given><open/></given>
    <set-kat n="1" expect="9000"/>
    <liveness n="2" keys="old" answer="plain" expect="checking-error"/>
  </case>

  <case id="ISO7816_I_3" version="1.2" profiles="CA_KAT ECDH" each="access-protocol 3des-key"
        controls="set-kat-works">
    <purpose>A point of a curve of another size is refused, and the old session goes on.</purpose>
    <given><open/></given>
    <set-kat n="1" ephemeral="other-curve" expect="checking-error 6300"/>
    <liveness n="2" keys="old" expect="9000"/>
  </case>

  <case id="ISO7816_I_4" version="1.2" profiles="CA_KAT" each="3des-key" controls="set-kat-works">
    <purpose>Without BAC or PACE, MSE:Set KAT is refused and opens no session.</purpose>
    <select n="1" file="application" send="plain" expect="9000 checking-error"
            skip-rest="on-error"/>
    <set-kat n="2" send="plain" expect="checking-error"/>
    <liveness n="3" keys="new" answer="plain" expect="checking-error"/>
  </case>

  <case id="ISO7816_I_5" version="1.2" profiles="CA_KAT" each="access-protocol 3des-key"
        controls="set-kat-works">
    <purpose>An unprotected MSE:Set KAT is refused, and ends the session.</purpose>
    <given><open/></given>
    <set-kat n="1" send="plain" expect="checking-error"/>
    <liveness n="2" keys="new" answer="plain" expect="checking-error"/>
    <liveness n="3" keys="old" answer="plain" expect="checking-error"/>
  </case>

  <case id="ISO7816_I_6" version="1.2" profiles="CA_KAT" each="access-protocol 3des-key"
        controls="set-kat-works">
    <purpose>MSE:Set KAT with a wrong class is refused, and brings no new keys.</purpose>
    <given><open/></given>
    <set-kat n="1" class="8C" answer="errors-either-way" expect="checking-error"/>
    <liveness n="2" keys="new" answer="plain" expect="checking-error"/>
  </case>

  <case id="ISO7816_I_7" version="1.2" profiles="CA_KAT" each="access-protocol 3des-key"
        controls="set-kat-works">
    <purpose>An ephemeral key under a wrong tag is refused, and the old session goes on.</purpose>
    <given><open/></given>
    <set-kat n="1" tag="93" expect="checking-error"/>
    <liveness n="2" keys="old" expect="9000"/>
  </case>

  <case id="ISO7816_I_9" version="1.2" profiles="CA_KAT ECDH" each="access-protocol 3des-key"
        controls="set-kat-works">
    <purpose>The point (0, 0) is refused, and the old session goes on.</purpose>
    <given><open/></given>
    <set-kat n="1" ephemeral="zero" expect="checking-error 6300"/>
    <liveness n="2" keys="old" expect="9000"/>
  </case>

  <case id="ISO7816_I_10" version="1.2" profiles="CA_KAT ECDH" each="access-protocol 3des-key">
    <purpose>A point whose x starts with a zero byte is accepted.</purpose>
    <given><open/></given>
    <set-kat n="1" ephemeral="short-x" expect="9000"/>
    <liveness n="2" keys="new" expect="9000"/>
  </case>

  <case id="ISO7816_I_11" version="1.2" profiles="CA_KAT ECDH" each="access-protocol 3des-key">
    <purpose>A point whose x has its top bit set is accepted.</purpose>
    <reading>
      Where the prime is no whole number of bytes, the top bit is that of its length.
    </reading>
    <given><open/></given>
    <set-kat n="1" ephemeral="high-x" expect="9000"/>
    <liveness n="2" keys="new" expect="9000"/>
  </case>

  <case id="ISO7816_I_12" version="1.2" profiles="CA_KAT ECDH" each="access-protocol 3des-key">
    <purpose>A point whose y starts with a zero byte is accepted.</purpose>
    <given><open/></given>
    <set-kat n="1" ephemeral="short-y" expect="9000"/>
    <liveness n="2" keys="new" expect="9000"/>
  </case>

  <case id="ISO7816_I_13" version="1.2" profiles="CA_KAT ECDH" each="access-protocol 3des-key">
    <purpose>A point whose y has its top bit set is accepted.</purpose>
    <reading>
      Where the prime is no whole number of bytes, the top bit is that of its length.
    </reading>
    <given><open/></given>
    <set-kat n="1" ephemeral="high-y" expect="9000"/>
    <liveness n="2" keys="new" expect="9000"/>
  </case>

  <case id="ISO7816_I_14" version="1.2" profiles="CA_KAT KeyRef" each="access-protocol 3des-key"
        controls="set-kat-works">
    <purpose>An unknown key id is refused, and the old session goes on.</purpose>
    <given><open/></given>
    <set-kat n="1" key-id="invalid" expect="checking-error 6300"/>
    <liveness n="2" keys="old" expect="9000"/>
  </case>

  <case id="ISO7816_I_15" version="1.2" profiles="CA_KAT DH" each="access-protocol 3des-key"
        controls="set-kat-works">
    <purpose>The DH key p + 1 is refused, and the old session goes on.</purpose>
    <reading>The key id is sent only if DG14 gives one, as everywhere in this unit.</reading>
    <given><open/></given>
    <set-kat n="1" ephemeral="above-prime" expect="checking-error 6300"/>
    <liveness n="2" keys="old" expect="9000"/>
  </case>

  <case id="ISO7816_I_16" version="1.2" profiles="CA_KAT ECDH" each="access-protocol 3des-key"
        controls="set-kat-works">
    <purpose>A point off the curve is refused, and the old session goes on.</purpose>
    <reading>The key id is sent only if DG14 gives one, as everywhere in this unit.</reading>
    <given><open/></given>
    <set-kat n="1" ephemeral="off-curve" expect="checking-error 6300"/>
    <liveness n="2" keys="old" expect="9000"/>
  </case>
</suite>
