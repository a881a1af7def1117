namespace ProfileScaler.Reliability.Systems;

/// <summary>A module with its decision diagram, or with none if that would be too large.</summary>
internal readonly record struct CompiledModule(TreeModule Module, DecisionDiagram? Diagram);
