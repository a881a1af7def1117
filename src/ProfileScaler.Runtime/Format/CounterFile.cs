namespace ProfileScaler.Runtime.Format;

/// <summary>The <c>.pscount</c> format, described in docs/formats.md.</summary>
internal static class CounterFile
{
    public const string Magic = "PSCOUNT\n";
    private const int Version = 1;

    public static void Write(Stream stream, ProcessSnapshot snapshot)
    {
        var writer = new EnvelopeWriter(stream, Magic, Version);
        writer.WriteText(snapshot.ProcessId);
        writer.WriteNumber((long)snapshot.State);
        writer.WriteNumber(snapshot.LostCounts ? 1 : 0);
        writer.WriteNumber(snapshot.Modules.Count);
        foreach (var module in snapshot.Modules)
        {
            writer.WriteText(module.MapId);
            writer.WriteBytes(module.Map);
            writer.WriteNumbers(module.Counts);
        }

        writer.Finish();
    }

    /// <exception cref="InvalidDataException">The bytes are not a whole counter file.</exception>
    public static ProcessSnapshot Read(byte[] bytes)
    {
        var reader = new EnvelopeReader(bytes, Magic, Version);
        var snapshot = new ProcessSnapshot(
            reader.ReadText(),
            (ProcessState)reader.ReadNumber(),
            reader.ReadNumber() != 0,
            []
        );
        for (var left = reader.ReadLength(); left > 0; left--)
        {
            snapshot.Modules.Add(new ModuleSnapshot(reader.ReadText(), reader.ReadBytes(), reader.ReadNumbers()));
        }

        return snapshot;
    }
}
