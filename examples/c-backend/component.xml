<scr:component xmlns:scr="http://www.osgi.org/xmlns/scr/v1.4.0" name="@NAME@" init="1">
  <implementation class="io.backplane.bus.cbackend.LibraryDriver"/>
  <property name="backplane.names" value="@NAME@"/>
  <service>
    <provide interface="io.backplane.driver.Driver"/>
  </service>
</scr:component>
