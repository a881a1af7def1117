using ProfileScaler.Profiles.Maps;

namespace ProfileScaler.Profiles.Matching;

/// <summary>The part of a source statement that lies in one segment, in the build whose counts are known.</summary>
/// <param name="Place">Where the whole statement is in the source.</param>
/// <param name="Statement">The part, as the build's map describes it.</param>
/// <param name="Counter">The index of its segment in the build's counts.</param>
internal sealed record CountedPart(SourcePlace Place, Statement Statement, int Counter);
