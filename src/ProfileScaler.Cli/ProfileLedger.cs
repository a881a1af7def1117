using ProfileScaler.Input;
using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Doubting;
using ProfileScaler.Profiles.Formats;
using ProfileScaler.Profiles.Selection;

namespace ProfileScaler.Cli;

/// <summary>
/// Reads the profiles of one run of a command, narrows their scope, and keeps what is known against each. Commands read
/// profiles in no other way, and <see cref="ToolCommand"/> reports and gates on these doubts, so none can drop one.
/// </summary>
/// <param name="gate">The user's choices of what a gate allows.</param>
/// <param name="scope">The code that the user wants analysed.</param>
internal sealed class ProfileLedger(EvidenceGate gate, CodeFilter scope)
{
    private readonly List<(ProfileRole Role, Doubt Doubt)> entries = [];
    private readonly List<SegmentTable> narrowed = [];

    /// <summary>The doubts about every profile that has been read.</summary>
    public IEnumerable<Doubt> Doubts => entries.Select(entry => entry.Doubt);

    /// <summary>The doubts about the test and module profiles.</summary>
    public IEnumerable<Doubt> DoubtsOfEvidence =>
        entries.Where(entry => entry.Role == ProfileRole.Evidence).Select(entry => entry.Doubt);

    /// <summary>The same options, for reading only the code in scope.</summary>
    public ReadOptions InScope(ReadOptions options) => options with { Scope = scope };

    /// <summary>
    /// Refuses a glob that matches nothing in any profile. One may name code that only the field has, so this waits
    /// until all are read, and comes before any result is given.
    /// </summary>
    public void RequireScopeMatched()
    {
        if (narrowed.Count > 0)
        {
            scope.RequireAllMatched(narrowed.SelectMany(Narrowing.AssembliesOf).Distinct());
        }
    }

    /// <summary>Reads a profile, or any file that stands for one.</summary>
    public SegmentTable Read(string path, ReadOptions options, ProfileRole role)
    {
        var table = SegmentTable.Read(path, InScope(options));
        if (!scope.IsEmpty)
        {
            narrowed.Add(table);
            RequireCodeInFirst();
        }

        entries.AddRange(Doubt.Against(table).Select(doubt => (role, doubt)));
        return role == ProfileRole.Evidence ? gate.Admit(table) : table;
    }

    /// <summary>Adds what is known against a field profile once its use is carried over to another build.</summary>
    public void NoteCarriedOver(SegmentTable carried)
    {
        var added = Doubt.Against(carried).Except(Doubts).ToList();
        entries.AddRange(added.Select(doubt => (ProfileRole.Use, doubt)));
    }

    /// <summary>Reads a recording of tests. The result is null for another kind of file, such as a table.</summary>
    public SegmentTable? ReadIfRecording(string path)
    {
        if (!ProfileReader.IsRecording(path))
        {
            return scope.IsEmpty
                ? null
                : throw new BadInputException($"{path} is a table of components, with no code for {scope} to match.");
        }

        return Read(path, new ReadOptions(), ProfileRole.Evidence);
    }

    /// <summary>The first profile is the command's subject, so nothing can be done if it is all left out.</summary>
    private void RequireCodeInFirst()
    {
        if (narrowed is [var first] && !first.RowsInScope.Any())
        {
            RequireScopeMatched();
            throw new BadInputException($"No code of {first.Name} is left by {scope}. Widen the scope.");
        }
    }
}
