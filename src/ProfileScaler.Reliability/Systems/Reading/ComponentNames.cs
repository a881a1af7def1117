using ProfileScaler.Input;
using ProfileScaler.Input.Tables;

namespace ProfileScaler.Reliability.Systems.Reading;

/// <summary>The components as the model names them, each also known by its label if it has one.</summary>
internal sealed class ComponentNames(IReadOnlyList<ComponentFailure> components)
{
    private readonly Dictionary<string, string?> labelByName = components.ToDictionary(
        component => component.Name,
        component => component.Label
    );

    private readonly ILookup<string?, string> namesByLabel = components.ToLookup(
        component => component.Label,
        component => component.Name
    );

    /// <summary>Every name, in the order in which the model first uses them.</summary>
    public IEnumerable<string> All => components.Select(component => component.Name);

    /// <summary>Whether some component has this name or this label.</summary>
    public bool Has(string text) => labelByName.ContainsKey(text) || namesByLabel.Contains(text);

    public string? LabelOf(string name) => labelByName.GetValueOrDefault(name);

    /// <summary>The name of the component that has this name or, failing that, this label. Null if none has.</summary>
    /// <param name="text">A name or a label.</param>
    /// <param name="error">Makes the exception from a cause, for a caller that can say where the text stands.</param>
    /// <exception cref="BadInputException">Several components have the label.</exception>
    public string? Find(string text, Func<string, BadInputException>? error = null)
    {
        if (labelByName.ContainsKey(text))
        {
            return text;
        }

        var names = namesByLabel[text].ToList();
        if (names.Count > 1)
        {
            var cause = $"{Messages.Quote(text)} is the label of {Wording.List(names)}. Use their names.";
            throw error is null ? new BadInputException(cause) : error(cause);
        }

        return names.SingleOrDefault();
    }
}
