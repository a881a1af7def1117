using ProfileScaler.Input;
using ProfileScaler.Input.Tables;

namespace ProfileScaler.Reliability.Systems.Reading;

/// <summary>The gates of an Open-PSA model, linked to their inputs and free of cycles.</summary>
internal sealed class PsaGates
{
    /// <summary>The model's files, as a message names them.</summary>
    private readonly string source;

    private readonly Dictionary<PsaElement, FaultEvent> eventOfDefinition;
    private readonly List<PsaElement> gates;

    /// <summary>The gates that nothing refers to.</summary>
    private readonly List<PsaElement> topGates;

    public PsaGates(string source, PsaDefinitions definitions)
    {
        this.source = source;

        // Every event is made before any is linked, since a gate may refer to one that is defined later.
        var allDefinitions = definitions.Complete();
        var withCommonCause = definitions.CommonCauseMembers();
        eventOfDefinition = allDefinitions.ToDictionary(
            definition => definition,
            definition => UnlinkedEventOf(definition, withCommonCause.Contains(definition))
        );
        gates = [.. allDefinitions.Where(definition => definition.Tag == "define-gate")];
        var referenced = LinkGates(definitions);

        // A cycle anywhere could hide the real top, since each of its gates is referenced.
        EventOrder.RequireNoCycle(gates.Select(gate => eventOfDefinition[gate]));
        topGates = gates.FindAll(gate => !referenced.Contains(gate));
    }

    /// <summary>
    /// The gate of that name or path, or the top of the fault tree of that name. With no name, the only top gate.
    /// </summary>
    /// <exception cref="BadInputException">There is no such gate, or there are several.</exception>
    public FaultEvent Top(string? name)
    {
        if (gates.Count == 0)
        {
            throw new BadInputException($"There is no gate in {source}. Also name the file that has the fault tree.");
        }

        var candidates = name is null ? topGates : GatesMeantBy(name);
        if (candidates.Count == 0)
        {
            throw new BadInputException(
                $"There is no gate {Messages.Quote(name)} in {source}. The top gates are: {NamesOf(topGates)}."
            );
        }

        if (candidates.Count > 1)
        {
            var what = name is null ? "top gates" : $"gates that {Messages.Quote(name)} may mean";
            throw new BadInputException(
                $"There are {candidates.Count} {what} in {source}. Choose one with --top: {NamesOf(candidates)}."
            );
        }

        return eventOfDefinition[candidates[0]];
    }

    private static string NamesOf(List<PsaElement> gates) => string.Join(", ", gates.Select(gate => gate.PublicName));

    private static FaultEvent UnlinkedEventOf(PsaElement definition, bool hasCommonCause)
    {
        if (definition.Tag == "define-gate")
        {
            // A named gate occurs when its formula does, which will be its only input.
            return new AtLeast(definition.Place, threshold: 1) { GateName = definition.PublicName };
        }

        if (definition.Tag == "define-house-event")
        {
            // A house event is a constant, which is false unless it says otherwise.
            var constant = definition.Children.FirstOrDefault();
            var occurs = constant is not null && PsaFormulas.ValueOf(constant);
            return new ConstantEvent(definition.Place, occurs);
        }

        return new ComponentFailure(definition.Place, definition.PublicName, definition.Label)
        {
            HasCommonCause = hasCommonCause,
        };
    }

    /// <summary>Gives each gate its formula as its input, and returns the definitions that formulas refer to.</summary>
    private HashSet<PsaElement> LinkGates(PsaDefinitions definitions)
    {
        HashSet<PsaElement> referenced = [];
        FaultEvent ResolveAndRecord(PsaElement reference)
        {
            var definition = definitions.Resolve(reference);
            referenced.Add(definition);
            return eventOfDefinition[definition];
        }

        var formulas = new PsaFormulas(ResolveAndRecord);
        foreach (var gate in gates)
        {
            var children = gate.Children.ToList();
            if (children.Count != 1)
            {
                throw gate.Error($"gate {Messages.Quote(gate.Name)} needs exactly one formula. Give it one.");
            }

            var formula = formulas.Read(children[0]);
            eventOfDefinition[gate].Inputs.Add(formula);
        }

        return referenced;
    }

    /// <summary>Takes a name as a gate's own, or else as the end of a gate's path, or else as a fault tree's.</summary>
    private List<PsaElement> GatesMeantBy(string name)
    {
        var withThatName = gates.FindAll(gate => gate.PublicName == name);
        if (withThatName.Count > 0)
        {
            return withThatName;
        }

        // The leading dots make sure that only whole parts of a path match.
        var withThatEnding = gates.FindAll(gate => $".{gate.FullName}".EndsWith($".{name}", StringComparison.Ordinal));
        if (withThatEnding.Count > 0)
        {
            return withThatEnding;
        }

        return topGates.FindAll(gate => gate.Scope.StartsWith($"{name}.", StringComparison.Ordinal));
    }
}
