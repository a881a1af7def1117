using System.Text.Json;
using ProfileScaler.Input;
using ProfileScaler.Input.Files;
using ProfileScaler.Profiles.ByDemand;
using ProfileScaler.Profiles.Formats;
using ProfileScaler.Runtime.Format;

namespace ProfileScaler.Profiles;

/// <summary>Reads and writes <c>.psprof</c> files, whose layout is given in docs/reference/formats.md.</summary>
public static class ProfileFile
{
    internal const string Extension = ".psprof";
    internal const string Magic = "PSPROF\r\n";

    // Version 3 only adds requests as a kind of demand. Any other profile stays at version 2.
    private const int PlainVersion = 2;
    private const int RequestsVersion = 3;

    /// <summary>Reads a profile.</summary>
    /// <exception cref="BadInputException">The file is missing or damaged.</exception>
    public static Profile Read(string path) => Read(path, new MapCache());

    /// <summary>Writes a profile whole, or not at all.</summary>
    public static void Write(Profile profile, string path) =>
        OutputFile.Write(path, stream => WriteContent(profile, stream));

    internal static Profile Read(string path, MapCache maps)
    {
        try
        {
            var reader = new EnvelopeReader(InputFile.ReadAllBytes(path), Magic, newestVersion: RequestsVersion);
            return ImpliedReach.AddTo(ReadContent(reader, maps));
        }
        catch (Exception cause) when (cause is InvalidDataException or JsonException)
        {
            throw new BadInputException(
                $"Cannot read the profile {path}: {cause.Message}. Copy or record it again.",
                cause
            );
        }
    }

    private static void WriteContent(Profile profile, Stream stream)
    {
        var version = profile.DemandSources.HasFlag(DemandSources.Requests) ? RequestsVersion : PlainVersion;
        var writer = new EnvelopeWriter(stream, Magic, version);
        writer.WriteBytes(JsonSerializer.SerializeToUtf8Bytes(HeaderOf(profile), FileJson.Header));
        writer.WriteList(profile.Assemblies, WriteAssembly);
        TestPartFormat.Write(writer, profile.Tests);
        WindowFormat.Write(writer, profile);
        writer.WriteList(profile.KeptDemands, ReachFormat.WriteDemand);
        writer.Finish();
    }

    private static Profile ReadContent(EnvelopeReader reader, MapCache maps)
    {
        var headerJson = reader.ReadBytes();
        var header = JsonSerializer.Deserialize(headerJson, FileJson.Header);
        if (header is null)
        {
            throw new JsonException("its header is empty");
        }

        var assemblies = reader.ReadList(() => ReadAssembly(reader, maps));
        var tests = TestPartFormat.Read(reader, assemblies);
        var stretches = WindowFormat.ReadStretches(reader);
        var baseline = WindowFormat.ReadBaseline(reader);
        var keptDemands = ReachFormat.ReadDemands(reader, assemblies);
        return new Profile(assemblies, header.Demands)
        {
            DemandSources = header.DemandSources,
            Failures = header.Failures,
            Processes = header.Processes,
            PassedTests = header.PassedTests,
            Seconds = header.Seconds,
            Tests = tests,
            Stretches = stretches,
            Baseline = baseline,
            KeptDemands = keptDemands,
            CountsTwice = header.CountsTwice,
            Complete = header.Complete,
            Labels = header.Labels,
        };
    }

    private static ProfileHeader HeaderOf(Profile profile) =>
        new(
            profile.Demands,
            profile.DemandSources,
            profile.Failures,
            profile.Processes,
            profile.Complete,
            profile.Labels
        )
        {
            PassedTests = profile.PassedTests,
            Seconds = profile.Seconds,
            CountsTwice = profile.CountsTwice,
        };

    private static void WriteAssembly(EnvelopeWriter writer, AssemblyCounts assembly)
    {
        writer.WriteNumber(assembly.Demands);
        writer.WriteText(assembly.Packed.Id);
        writer.WriteBytes(assembly.Packed.Bytes);
        writer.WriteNumbers(assembly.Counts);
        ReachFormat.Write(writer, assembly.Reach);
    }

    private static AssemblyCounts ReadAssembly(EnvelopeReader reader, MapCache maps)
    {
        var demands = reader.ReadNumber();
        var mapId = reader.ReadText();
        var packedMap = reader.ReadBytes();
        var counts = reader.ReadNumbers();
        var reach = ReachFormat.Read(reader, counts);
        return maps.Counts(mapId, packedMap, counts, demands) with { Reach = reach };
    }
}
