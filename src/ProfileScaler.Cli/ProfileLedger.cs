using ProfileScaler.Profiles;
using ProfileScaler.Profiles.Doubting;
using ProfileScaler.Profiles.Formats;

namespace ProfileScaler.Cli;

/// <summary>
/// Reads the profiles of one run of a command, and keeps what is known against each. Commands read profiles in no other
/// way, and <see cref="ToolCommand"/> reports and gates on these doubts, so no command can drop one.
/// </summary>
/// <param name="gate">The user's choices of what a gate allows.</param>
internal sealed class ProfileLedger(EvidenceGate gate)
{
    private readonly List<(ProfileRole Role, Doubt Doubt)> entries = [];

    /// <summary>The doubts about every profile that has been read.</summary>
    public IEnumerable<Doubt> Doubts => entries.Select(entry => entry.Doubt);

    /// <summary>The doubts about the test and module profiles.</summary>
    public IEnumerable<Doubt> DoubtsOfEvidence =>
        entries.Where(entry => entry.Role == ProfileRole.Evidence).Select(entry => entry.Doubt);

    /// <summary>Reads a profile, or any file that stands for one.</summary>
    public SegmentTable Read(string path, ReadOptions options, ProfileRole role)
    {
        var table = SegmentTable.Read(path, options);
        entries.AddRange(Doubt.Against(table).Select(doubt => (role, doubt)));
        return role == ProfileRole.Evidence ? gate.Admit(table) : table;
    }

    /// <summary>Reads a recording of tests. The result is null for another kind of file, such as a table.</summary>
    public Profile? ReadIfRecording(string path)
    {
        if (!ProfileReader.IsRecording(path))
        {
            return null;
        }

        return Read(path, new ReadOptions(), ProfileRole.Evidence).Recording;
    }
}
