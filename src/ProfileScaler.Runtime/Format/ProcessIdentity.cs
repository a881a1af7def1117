using System.Diagnostics;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace ProfileScaler.Runtime.Format;

/// <summary>
/// The id that names a recorder's counter file. The system's own process ids would not do, since they repeat across
/// containers and over time.
/// </summary>
/// <remarks>
/// An id has 32 hexadecimal digits: 12 for the time, and 20 random ones. Under .NET Framework and Mono each AppDomain
/// has a recorder. There an id is the time, 12 digits for the process, a plus sign, and 8 random digits.
/// </remarks>
internal static class ProcessIdentity
{
    private const int TimeDigits = 12;
    private const int ProcessDigits = 12;
    private const int DomainDigits = 8;
    private const string DomainMark = "+";

    /// <summary>The id of this recorder.</summary>
    public static readonly string Current = Create();

    /// <summary>What the ids of all the AppDomains of one process share, and those of other processes do not.</summary>
    public static string ProcessOf(string id) => id.Split([DomainMark], StringSplitOptions.None)[0];

    /// <summary>When the process began to count, in UTC ticks. Ids from earlier releases hold no time.</summary>
    public static long StartTicksOf(string id) =>
        Convert.ToInt64(id.Substring(0, TimeDigits), fromBase: 16) * TimeSpan.TicksPerMillisecond;

    private static string Create()
    {
        // The first six and the last four bytes of a GUID are random; some in the middle are fixed. Its own way of
        // writing digits is vectorised, and would have to be compiled as the program starts.
        var random = Guid.NewGuid().ToByteArray();
        var domain = Hexadecimal(BitConverter.ToUInt32(random, random.Length - sizeof(uint)), DomainDigits);
        if (HostRuntime.HasAppDomains)
        {
            return SharedAmongDomains() + DomainMark + domain;
        }

        var process = ((ulong)BitConverter.ToUInt32(random, 0) << 16) | BitConverter.ToUInt16(random, sizeof(uint));
        return Digits(DateTime.UtcNow) + Hexadecimal(process, ProcessDigits) + domain;
    }

    // Inlining it would load the assembly of Process on runtimes that never get here.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static string SharedAmongDomains()
    {
        using var process = Process.GetCurrentProcess();
        var name = Encoding.UTF8.GetBytes($"{Environment.MachineName}/{process.Id}");
        var hash = Checksum.Append(Checksum.Empty, name, name.Length);
        return Digits(process.StartTime.ToUniversalTime()) + Hexadecimal(hash, ProcessDigits);
    }

    private static string Digits(DateTime time) =>
        Hexadecimal((ulong)(time.Ticks / TimeSpan.TicksPerMillisecond), TimeDigits);

    /// <summary>The last digits of a number.</summary>
    private static string Hexadecimal(ulong number, int digits)
    {
        var all = number.ToString("x16", CultureInfo.InvariantCulture);
        return all.Substring(all.Length - digits);
    }
}
