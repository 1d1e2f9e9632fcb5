<!-- The same deck as paper-2d.yaml, in Teuchos XML. -->
<ParameterList name="ekeland">
  <ParameterList name="Problem">
    <Parameter name="Dimension" type="int" value="2"/>
    <ParameterList name="Constants">
      <Parameter name="a" type="Array(double)" value="{2, 2}"/>
    </ParameterList>
    <ParameterList name="Domain">
      <Parameter name="Shape" type="string" value="Box"/>
      <Parameter name="Lower" type="double" value="0"/>
      <Parameter name="Upper" type="string" value="pi"/>
    </ParameterList>
    <Parameter name="Final Time" type="double" value="1e-3"/>
    <Parameter name="Conductivity" type="string" value="1/sum(i, a[i]^2)"/>
    <Parameter name="Initial Condition" type="string" value="prod(i, sin(a[i]*x[i]))"/>
    <Parameter name="Exact Solution" type="string" value="exp(-t)*prod(i, sin(a[i]*x[i]))"/>
  </ParameterList>
  <ParameterList name="Solver">
    <Parameter name="Method" type="string" value="Minimax"/>
    <Parameter name="Time Steps" type="int" value="10"/>
    <Parameter name="Interior Points" type="int" value="10000"/>
    <Parameter name="Boundary Points" type="int" value="400"/>
    <Parameter name="Penalty" type="double" value="100"/>
    <Parameter name="Outer Iterations" type="int" value="200"/>
    <ParameterList name="Initial Fit">
      <Parameter name="Epochs" type="int" value="5000"/>
      <Parameter name="Learning Rate" type="double" value="1e-3"/>
    </ParameterList>
    <ParameterList name="Primal">
      <Parameter name="Width" type="int" value="60"/>
      <Parameter name="Epochs" type="int" value="50"/>
      <Parameter name="Learning Rate" type="Array(double)" value="{1e-5, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10}"/>
      <Parameter name="Schedule" type="Array(int)" value="{5, 50, 120, 140, 180}"/>
    </ParameterList>
    <ParameterList name="Dual">
      <Parameter name="Width" type="int" value="30"/>
      <Parameter name="Epochs" type="int" value="500"/>
      <Parameter name="Learning Rate" type="double" value="1e-5"/>
    </ParameterList>
  </ParameterList>
</ParameterList>
