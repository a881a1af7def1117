namespace ProfileScaler.Runtime.Format;

/// <summary>What a hook tells the recorder when each HTTP request is to be a demand.</summary>
/// <param name="excludedPaths">The globs for the paths whose requests are no demands.</param>
/// <param name="demands">The module with one counter, for the requests that are demands.</param>
/// <param name="leftOut">The module with a counter for each glob, for the requests that it matches.</param>
internal sealed class RequestSettings(List<string> excludedPaths, ModuleSnapshot demands, ModuleSnapshot leftOut)
{
    private const string Magic = "PSHTTP\n";
    private const int Version = 1;

    public List<string> ExcludedPaths => excludedPaths;

    public ModuleSnapshot Demands => demands;

    public ModuleSnapshot LeftOut => leftOut;

    public static RequestSettings Read(byte[] bytes)
    {
        var reader = new EnvelopeReader(bytes, Magic, Version);
        var paths = new List<string>();
        for (var left = reader.ReadLength(); left > 0; left--)
        {
            paths.Add(reader.ReadText());
        }

        var demandsModule = ModuleSnapshot.Read(reader);
        var leftOutModule = ModuleSnapshot.Read(reader);
        return new RequestSettings(paths, demandsModule, leftOutModule);
    }

    public byte[] ToBytes()
    {
        using var bytes = new MemoryStream();
        var writer = new EnvelopeWriter(bytes, Magic, Version);
        writer.WriteNumber(excludedPaths.Count);
        excludedPaths.ForEach(writer.WriteText);
        demands.Write(writer);
        leftOut.Write(writer);
        writer.Finish();
        return bytes.ToArray();
    }
}
