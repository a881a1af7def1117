using ProfileScaler.Input.Tables;

namespace ProfileScaler.Reliability.Systems.Reading;

/// <summary>
/// The gates, basic events (components) and house events (constants) that an Open-PSA model defines, and which of them
/// a reference means in each scope.
/// </summary>
internal sealed class PsaDefinitions
{
    private readonly List<PsaElement> all = [];
    private readonly List<PsaElement> commonCauseMembers = [];
    private readonly Dictionary<string, PsaElement> byFullName = [];
    private readonly Dictionary<string, PsaElement> byPublicName = [];

    /// <summary>Adds a definition, and refuses it if its name is taken.</summary>
    public void Add(PsaElement definition)
    {
        var withSameFullName = byFullName.GetValueOrDefault(definition.FullName);
        var earlier = withSameFullName ?? byPublicName.GetValueOrDefault(definition.PublicName);
        if (earlier is not null)
        {
            throw definition.Error(
                $"{Messages.Quote(definition.Name)} is also defined at {earlier.Place}. Rename one, or make it private."
            );
        }

        byFullName[definition.FullName] = definition;
        byPublicName[definition.PublicName] = definition;
        all.Add(definition);
    }

    /// <summary>Sets aside the members of a common-cause group, until <see cref="Complete"/> is called.</summary>
    public void AddCommonCauseMembers(IEnumerable<PsaElement> members) => commonCauseMembers.AddRange(members);

    /// <summary>
    /// Gives all definitions, once every file is read. First it defines those members of common-cause groups that
    /// nothing else has defined.
    /// </summary>
    public IReadOnlyList<PsaElement> Complete()
    {
        foreach (var member in commonCauseMembers)
        {
            if (Find(member) is null)
            {
                Add(member);
            }
        }

        return all;
    }

    /// <summary>The definitions of the members of common-cause groups, once <see cref="Complete"/> has run.</summary>
    public HashSet<PsaElement> CommonCauseMembers() => [.. commonCauseMembers.Select(Find).OfType<PsaElement>()];

    /// <summary>The definition that a reference means, which must exist and be of the kind that it asks for.</summary>
    public PsaElement Resolve(PsaElement reference)
    {
        // A reference names its kind by its tag, as in <gate>. An <event> may be of any kind, unless it has a type.
        var kind = reference.Tag == "event" ? reference.Optional("type") : reference.Tag;
        var definition = Find(reference);
        if (definition is null)
        {
            throw reference.Error(
                $"the {kind ?? "event"} {Messages.Quote(reference.Name)} is not defined. "
                    + "Define it, or also name the file that does."
            );
        }

        // A definition's tag ends with its kind, as in <define-gate>.
        if (kind is not null && !definition.Tag.EndsWith(kind, StringComparison.Ordinal))
        {
            throw reference.Error(
                $"{Messages.Quote(reference.Name)} is not a {kind}; it is defined at {definition.Place}. "
                    + "Correct the reference."
            );
        }

        return definition;
    }

    /// <summary>The scope one level up: <c>a.b.</c> gives <c>a.</c>, and <c>a.</c> gives the empty scope.</summary>
    private static string ScopeAround(string scope)
    {
        var withoutLastDot = scope[..^1];
        var lengthOfOuterScope = withoutLastDot.LastIndexOf('.') + 1;
        return scope[..lengthOfOuterScope];
    }

    /// <summary>Looks in the reference's own container, then among public names, then in outer containers.</summary>
    private PsaElement? Find(PsaElement reference)
    {
        if (byFullName.TryGetValue(reference.FullName, out var inOwnContainer))
        {
            return inOwnContainer;
        }

        if (byPublicName.TryGetValue(reference.Name, out var publicDefinition))
        {
            return publicDefinition;
        }

        var scope = reference.Scope;
        while (scope.Length > 0)
        {
            scope = ScopeAround(scope);
            if (byFullName.TryGetValue(scope + reference.Name, out var inOuterContainer))
            {
                return inOuterContainer;
            }
        }

        return null;
    }
}
