using ProfileScaler.Input;
using ProfileScaler.Input.Tables;

namespace ProfileScaler.Reliability.Systems.Reading;

/// <summary>The gates of an Open-PSA model, linked to their inputs and free of cycles.</summary>
internal sealed class PsaGates
{
    private readonly string source;
    private readonly Dictionary<PsaElement, FaultEvent> events;
    private readonly List<PsaElement> gates;
    private readonly List<PsaElement> tops;

    public PsaGates(string source, PsaDefinitions definitions)
    {
        var defined = definitions.Complete();
        (this.source, events, gates) = (
            source,
            defined.ToDictionary(definition => definition, EventOf),
            [.. defined.Where(definition => definition.Tag == "define-gate")]
        );
        HashSet<PsaElement> referenced = [];
        var formulas = new PsaFormulas(reference =>
        {
            var definition = definitions.Resolve(reference);
            referenced.Add(definition);
            return events[definition];
        });
        foreach (var gate in gates)
        {
            events[gate]
                .Inputs.Add(
                    gate.Children.ToList() is [var formula]
                        ? formulas.Read(formula)
                        : throw gate.Error($"gate {Messages.Quote(gate.Name)} needs exactly one formula. Give it one.")
                );
        }

        // A cycle anywhere could hide the real top, since each of its gates is referenced.
        EventOrder.InputsFirst(gates.Select(gate => events[gate]));
        tops = gates.FindAll(gate => !referenced.Contains(gate));
    }

    /// <summary>The gate of that name or path, or the top of the fault tree of that name; with no name, the only top.</summary>
    public FaultEvent Top(string? name) =>
        (name is null ? tops : Named(name)) switch
        {
            [var only] => events[only],
            _ when gates.Count == 0 => throw new BadInputException(
                $"There is no gate in {source}. Also name the file that has the fault tree."
            ),
            [] => throw new BadInputException(
                $"There is no gate {Messages.Quote(name)} in {source}. The top gates are: {Listed(tops)}."
            ),
            var several => throw new BadInputException(
                $"There are {several.Count} {(name is null ? "top gates" : $"gates that {Messages.Quote(name)} may mean")} in {source}. Choose one with --top: {Listed(several)}."
            ),
        };

    private static string Listed(List<PsaElement> gates) => string.Join(", ", gates.Select(gate => gate.PublicName));

    // A house event is false unless it says otherwise.
    private static FaultEvent EventOf(PsaElement definition) =>
        definition.Tag switch
        {
            "define-gate" => new AtLeast(definition.Place, 1) { GateName = definition.PublicName },
            "define-house-event" => new ConstantEvent(
                definition.Place,
                definition.Children.FirstOrDefault() is { } value && PsaFormulas.Constant(value)
            ),
            _ => new ComponentFailure(definition.Place, definition.PublicName, definition.Label),
        };

    private List<PsaElement> Named(string name)
    {
        List<PsaElement>[] readings =
        [
            gates.FindAll(gate => gate.PublicName == name),
            gates.FindAll(gate => $".{gate.FullName}".EndsWith($".{name}", StringComparison.Ordinal)),
            tops.FindAll(gate => gate.Scope.StartsWith($"{name}.", StringComparison.Ordinal)),
        ];
        return Array.Find(readings, found => found.Count > 0) ?? [];
    }
}
