using ProfileScaler.Input;
using ProfileScaler.Input.Files;

namespace ProfileScaler.Profiles;

/// <summary>Identifies a segment, which is the unit of code that is counted, and says where it is.</summary>
/// <param name="Id">Its name, which stays the same from build to build while its method's code does.</param>
/// <param name="Length">L(j), in executable source lines.</param>
public sealed record SegmentInfo(string Id, double Length)
{
    /// <summary>Its assembly, or null for a table's row.</summary>
    public string? Assembly { get; init; }

    /// <summary>The <c>Namespace.Type.Method</c> that holds its source, or null for a table's row.</summary>
    public string? Method { get; init; }

    /// <summary>Its source file, if a PDB named one.</summary>
    public string? File { get; init; }

    /// <summary>The line where its code begins, which can be in the middle of a statement.</summary>
    public int? Line { get; init; }

    /// <summary>The lines where its statements start.</summary>
    public ImmutableArray<int> Lines { get; init; } = [];

    /// <summary>Whether its length is estimated from IL, for want of a PDB.</summary>
    public bool LengthEstimated { get; init; }

    /// <summary>The full name of the generated member that it is part of, or null if a person wrote it.</summary>
    internal string? GeneratedMember { get; init; }

    /// <summary>What advice groups it under: its generated member, its method, or else its id.</summary>
    internal string Member => GeneratedMember ?? Method ?? Id;

    /// <summary>Its place in a listing that folds generated code into one row for each member.</summary>
    internal string ListedPlace => GeneratedMember is null ? Place : $"{GeneratedMember} (generated)";

    /// <summary>Whether the user has left it out of the scope. It then has no length, and is not listed.</summary>
    internal bool IsLeftOut { get; init; }

    /// <summary>Whether it is code that the field is expected to run, and whose use was not measured there.</summary>
    internal bool UseIsAssumed { get; init; }

    /// <summary>Where it is, in short. The path may come from another operating system.</summary>
    internal string Place
    {
        get
        {
            if (File is not null && Line is not null)
            {
                return $"{Paths.FileName(File)}:{Line.Value}";
            }

            return Method ?? Id;
        }
    }

    /// <summary>Refuses two tables that disagree on this segment's length, since they cannot both be right.</summary>
    internal void RequireSameLength(string table, SegmentInfo other, string otherTable)
    {
        const double RelativeTolerance = 1e-6;
        if (Math.Abs(Length - other.Length) > RelativeTolerance * Length)
        {
            var disagreement = FormattableString.Invariant(
                $"The segment '{Id}' has length {Length} in {table} and {other.Length} in {otherTable}."
            );
            throw new BadInputException($"{disagreement} Give both tables the same lengths.");
        }
    }
}
