namespace ProfileScaler.Runtime.Format;

/// <summary>The <c>.pscount</c> format, described in docs/reference/formats.md.</summary>
internal static class CounterFile
{
    public const string Magic = "PSCOUNT\n";

    // Version 2 only adds reach. A file without it stays at version 1, which the first release can read too.
    private const int PlainVersion = 1;
    private const int ReachVersion = 2;

    public static void Write(Stream stream, ProcessSnapshot snapshot)
    {
        var writer = new EnvelopeWriter(stream, Magic, snapshot.Reach is null ? PlainVersion : ReachVersion);
        writer.WriteText(snapshot.ProcessId);
        writer.WriteNumber((long)snapshot.State);
        writer.WriteNumber(snapshot.LostCounts ? 1 : 0);
        writer.WriteNumber(snapshot.Modules.Count);
        foreach (var module in snapshot.Modules)
        {
            module.Write(writer);
        }

        snapshot.Reach?.Write(writer);
        writer.Finish();
    }

    /// <exception cref="InvalidDataException">The bytes are not a whole counter file.</exception>
    public static ProcessSnapshot Read(byte[] bytes)
    {
        var reader = new EnvelopeReader(bytes, Magic, newestVersion: ReachVersion);
        var processId = reader.ReadText();
        var state = (ProcessState)reader.ReadNumber();
        var lostCounts = reader.ReadNumber() != 0;

        var modules = new List<ModuleSnapshot>();
        for (var left = reader.ReadLength(); left > 0; left--)
        {
            modules.Add(ModuleSnapshot.Read(reader));
        }

        var reach = reader.Version >= ReachVersion ? ReachSnapshot.Read(reader) : null;
        return new ProcessSnapshot(processId, state, lostCounts, modules) { Reach = reach };
    }
}
