using ProfileScaler.Input;
using ProfileScaler.Input.Tables;

namespace ProfileScaler.Reliability.Systems.Reading;

/// <summary>The components as the model names them, each also known by its label if it has one.</summary>
internal sealed class ComponentNames(IReadOnlyList<ComponentFailure> components)
{
    private readonly Dictionary<string, string?> labels = components.ToDictionary(
        component => component.Name,
        component => component.Label
    );
    private readonly ILookup<string?, string> byLabel = components.ToLookup(
        component => component.Label,
        component => component.Name
    );

    public IEnumerable<string> All => components.Select(component => component.Name);

    public string? LabelOf(string name) => labels.GetValueOrDefault(name);

    /// <summary>The name of the component that has this name or, failing that, this label.</summary>
    /// <exception cref="BadInputException">Several components have the label.</exception>
    public string? Find(string text, Func<string, BadInputException>? error = null) =>
        labels.ContainsKey(text)
            ? text
            : byLabel[text].ToList() switch
            {
                [] => null,
                [var only] => only,
                var several => throw (error ?? (cause => new BadInputException(cause)))(
                    $"{Messages.Quote(text)} is the label of {Wording.List(several)}. Use their names."
                ),
            };
}
