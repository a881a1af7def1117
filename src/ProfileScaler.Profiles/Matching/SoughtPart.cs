using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Profiles.Matching;

/// <summary>A part of a statement whose count is wanted. Two parts differ even if they look the same.</summary>
/// <param name="place">Where the whole statement is, in a text that both builds have.</param>
/// <param name="statement">The part, as its own build's map describes it.</param>
internal sealed class SoughtPart(SourcePlace place, Statement statement)
{
    public SourcePlace Place => place;

    public Statement Statement => statement;
}
