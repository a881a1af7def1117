using System.Text.Json.Serialization;

namespace ProfileScaler.Profiles.Maps;

/// <summary>
/// The map of one build of one assembly: all that analysis needs to know of its code. The build's counts follow its
/// methods' segments in order.
/// </summary>
internal sealed record AssemblyMap(string Name, ImmutableArray<MethodMap> Methods)
{
    /// <summary>The revision that added the facts on who can call a method, and on handlers.</summary>
    private const int RevisionWithCallFacts = 1;

    /// <summary>Reads a stored map. One that names no revision has revision 0, whatever a new map would have.</summary>
    [JsonConstructor]
    internal AssemblyMap(string name, ImmutableArray<MethodMap> methods, int revision)
        : this(name, methods) => Revision = revision;

    /// <summary>
    /// Says which optional facts the map has, since a fact that is left out looks like one that is false.
    /// </summary>
    public int Revision { get; } = RevisionWithCallFacts;

    /// <summary>
    /// Whether the map has <see cref="MethodMap.Access"/>, <see cref="MethodMap.Handlers"/>,
    /// <see cref="Segment.Throws"/>, <see cref="References"/> and <see cref="SharedDelegates"/>. Without them, analysis
    /// must assume the worst.
    /// </summary>
    [JsonIgnore]
    public bool HasCallFacts => Revision >= RevisionWithCallFacts;

    /// <summary>The source files. Statements and loops refer to them by index.</summary>
    public ImmutableArray<SourceDocument> Documents
    {
        get => field.OrEmpty();
        init;
    }

    /// <summary>The methods here that a virtual or interface call can reach.</summary>
    public ImmutableArray<Override> Overrides
    {
        get => field.OrEmpty();
        init;
    }

    /// <summary>The calls made by this assembly's excluded methods, which have no counters.</summary>
    public ImmutableArray<Call> UncountedCalls
    {
        get => field.OrEmpty();
        init;
    }

    /// <summary>The assemblies and native libraries that it refers to, apart from those of .NET itself.</summary>
    public ImmutableArray<string> References
    {
        get => field.OrEmpty();
        init;
    }

    /// <summary>
    /// The types of delegate that its code puts where other code might find them, as in an <c>object</c>, a collection
    /// or a public field.
    /// </summary>
    public ImmutableArray<DelegateType> SharedDelegates
    {
        get => field.OrEmpty();
        init;
    }

    /// <summary>Whether there was no PDB, so that every length is estimated from IL.</summary>
    public bool LengthsEstimated { get; init; }

    /// <summary>
    /// Whether the build is optimised, as Release is. It is null in an older map, whose methods also lack their
    /// <see cref="MethodMap.Operands"/>.
    /// </summary>
    public bool? Optimized { get; init; }

    /// <summary>Whether the map came from a table, which has no flow graph and names each segment itself.</summary>
    public bool Imported { get; init; }

    [JsonIgnore]
    public int SegmentCount => Methods.Sum(method => method.Segments.Length);

    /// <summary>A segment's id, which stays the same from build to build while its method's code does.</summary>
    public string SegmentId(MethodMap method, int segment) => Imported ? method.Key : $"{Name}:{method.Key}:{segment}";
}

/// <summary>A method that a virtual or interface call may run.</summary>
/// <param name="Slot">The virtual or interface method that the call names.</param>
/// <param name="SlotAssembly">The assembly that declares that method.</param>
/// <param name="Method">The method that overrides or implements it.</param>
internal sealed record Override(string Slot, string SlotAssembly, string Method);

/// <summary>A source file, with the checksum that the compiler gave it, written as <c>SHA256:hex</c>.</summary>
internal sealed record SourceDocument(string Path, string? Checksum)
{
    /// <summary>Its declarations in order, if its text was at hand.</summary>
    public ImmutableArray<SourceMember> Members
    {
        get => field.OrEmpty();
        init;
    }

    /// <summary>The last declaration that starts at or before a span, if it holds the whole span.</summary>
    public SourceMember? MemberAround(SourceSpan span)
    {
        // Without an exact match, the search gives the complement of the index of the first later declaration.
        var found = Members.AsSpan().BinarySearch(new StartingAt(span));
        var index = found >= 0 ? found : ~found - 1;
        if (index < 0)
        {
            return null;
        }

        var member = Members[index];
        return member.Span.Contains(span) ? member : null;
    }

    /// <summary>A search key that compares the start of a span with the start of a declaration.</summary>
    private readonly record struct StartingAt(SourceSpan Span) : IComparable<SourceMember>
    {
        public int CompareTo(SourceMember? other) =>
            (Span.Line, Span.Column).CompareTo((other!.Span.Line, other.Span.Column));
    }
}

/// <summary>A declaration that can hold code, with a hash of its text.</summary>
internal sealed record SourceMember(SourceSpan Span, string Hash)
{
    /// <summary>
    /// A hash of the values of the named constants that it uses where IL may not show them. It is null if there are
    /// none, and in an older map.
    /// </summary>
    public string? Constants { get; init; }
}
