<?xml version="1.0"?>
<property-set xmlns="http://mcc.lip6.fr/">
  <property>
    <id>never-overfull</id>
    <formula>
      <all-paths><globally>
        <integer-le><tokens-count><place>full</place></tokens-count><integer-constant>4</integer-constant></integer-le>
      </globally></all-paths>
    </formula>
  </property>
  <property>
    <id>keeps-taking</id>
    <formula>
      <all-paths><globally><finally>
        <is-fireable><transition>take</transition></is-fireable>
      </finally></globally></all-paths>
    </formula>
  </property>
</property-set>
