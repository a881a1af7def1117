using System.Runtime.InteropServices;
using ProfileScaler.Tools;

namespace Benchmarks;

internal static class Hardware
{
    public static string Describe() =>
        $"{ProcessorName() ?? "Unknown processor"}, {RuntimeInformation.ProcessArchitecture}, {Environment.ProcessorCount} cores; "
        + $"{RuntimeInformation.OSDescription}; {RuntimeInformation.FrameworkDescription}";

    private static string? ProcessorName()
    {
        if (OperatingSystem.IsLinux())
        {
            return File.ReadLines("/proc/cpuinfo")
                .FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))
                ?.Split(':', 2)[1]
                .Trim();
        }

        return OperatingSystem.IsMacOS()
            ? ChildProcess.Run("sysctl", "-n", "machdep.cpu.brand_string").Trim()
            : Environment.GetEnvironmentVariable("PROCESSOR_IDENTIFIER");
    }
}
