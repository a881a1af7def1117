using System.Diagnostics;
using ProfileScaler.Profiles;

namespace ProfileScaler.Tests.Runtime;

/// <summary>Sets the parts of a child's environment that the recorder reads.</summary>
internal static class StartInfos
{
    /// <param name="command">The command to change.</param>
    /// <param name="folder">The counter folder, or null for none.</param>
    public static ProcessStartInfo WithCounters(this ProcessStartInfo command, string? folder)
    {
        command.Environment[CounterFolder.Variable] = folder;
        return command;
    }

    public static ProcessStartInfo WithTemporaryFolder(this ProcessStartInfo command, string folder)
    {
        Directory.CreateDirectory(folder);
        command.Environment["TMPDIR"] = command.Environment["TMP"] = folder;
        return command;
    }
}
