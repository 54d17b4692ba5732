<customUI xmlns="http://schemas.microsoft.com/office/2006/01/customui">
  <ribbon>
    <tabs>
      <tab id="jelpTab" label="JELP">
        <group id="jelpPlan" label="Plan">
          <button id="jelpSolve" label="Solve sheet" size="large" imageMso="CalculateNow" onAction="JelpSolveSheet"
                  supertip="Solve the lane, or the table of lanes, on this sheet and open the report in a new workbook."/>
          <button id="jelpNew" label="New lane" size="large" imageMso="FileNew" onAction="JelpNewLane"
                  supertip="Open a template, filled with an example."/>
        </group>
        <group id="jelpSupport" label="Support">
          <button id="jelpRepair" label="Repair formulas" size="large" imageMso="Refresh" onAction="JelpRepairFormulas"
                  supertip="Bind JELP formulas from a colleague, or from LibreOffice, to this add-in."/>
          <button id="jelpHelp" label="Help" size="large" imageMso="Help" onAction="JelpHelp"/>
        </group>
      </tab>
    </tabs>
  </ribbon>
</customUI>
