using ProfileScaler.Input.Tables;

namespace ProfileScaler.Reliability.Systems.Reading;

/// <summary>The gates, basic events and house events of an Open-PSA model, and what a reference means in each scope.</summary>
internal sealed class PsaDefinitions
{
    private readonly List<PsaElement> all = [];
    private readonly List<PsaElement> commonCauseMembers = [];
    private readonly Dictionary<string, PsaElement> byFullName = [];
    private readonly Dictionary<string, PsaElement> byPublicName = [];

    public void Add(PsaElement definition)
    {
        if (
            (
                byFullName.GetValueOrDefault(definition.FullName)
                ?? byPublicName.GetValueOrDefault(definition.PublicName)
            ) is
            { } earlier
        )
        {
            throw definition.Error(
                $"{Messages.Quote(definition.Name)} is also defined at {earlier.Place}. Rename one, or make it private."
            );
        }

        byFullName[definition.FullName] = byPublicName[definition.PublicName] = definition;
        all.Add(definition);
    }

    public void AddCommonCauseMembers(IEnumerable<PsaElement> members) => commonCauseMembers.AddRange(members);

    /// <summary>All definitions, once every file is read. A common-cause group defines those members that nothing else does.</summary>
    public IReadOnlyList<PsaElement> Complete()
    {
        foreach (var member in commonCauseMembers.Where(member => Find(member) is null))
        {
            Add(member);
        }

        return all;
    }

    public PsaElement Resolve(PsaElement reference)
    {
        var kind = reference.Tag == "event" ? reference.Optional("type") : reference.Tag;
        var definition = Find(reference)
            ?? throw reference.Error(
                $"the {kind ?? "event"} {Messages.Quote(reference.Name)} is not defined. Define it, or also name the file that does."
            );
        return kind is null || definition.Tag.EndsWith(kind, StringComparison.Ordinal)
            ? definition
            : throw reference.Error(
                $"{Messages.Quote(reference.Name)} is not a {kind}; it is defined at {definition.Place}. Correct the reference."
            );
    }

    /// <summary>A name in the reference's own container hides a public one, which comes before those of outer containers.</summary>
    private PsaElement? Find(PsaElement reference)
    {
        var found = byFullName.GetValueOrDefault(reference.FullName) ?? byPublicName.GetValueOrDefault(reference.Name);
        for (var scope = reference.Scope; found is null && scope.Length > 0; )
        {
            scope = scope[..(scope[..^1].LastIndexOf('.') + 1)];
            found = byFullName.GetValueOrDefault(scope + reference.Name);
        }

        return found;
    }
}
