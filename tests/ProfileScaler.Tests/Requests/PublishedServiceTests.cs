using System.Diagnostics;
using ProfileScaler.Profiles;
using ProfileScaler.Tests.Publishing;
using ProfileScaler.Tests.Support;
using ProfileScaler.Tests.Testing;

namespace ProfileScaler.Tests.Requests;

[BuildsPrograms]
public sealed class PublishedServiceTests(BuildPackage package)
{
    [Theory]
    [InlineData("-p:PublishTrimmed=true")]
    [InlineData("-p:PublishAot=true")]
    public async Task Each_slow_form_counts_requests(string form)
    {
        SlowForms.SkipUnlessAskedFor();
        using var tree = new UserTree("Requests");
        using var scratch = new ScratchFolder();
        package.AddTo(tree["Service/Service.csproj"]);
        string[] counting =
        [
            "-p:ProfileScaler=true",
            "-p:ProfileScalerRequests=true",
            "-p:ProfileScalerExcludePath=/health*",
        ];
        BuildPackage
            .Publish(tree["Service"], ["-o", scratch["published"], "-warnaserror", form, .. counting])
            .Succeeded();

        var program = scratch[OperatingSystem.IsWindows() ? "published/Service.exe" : "published/Service"];
        using var service = new RunningService(new ProcessStartInfo(program), scratch["counters"]);
        await service.SendMixedLoad(secondRoute: "steps");
        service.Stop();

        RunningService.AssertTallyOfMixedLoad(CounterFolder.Collect(scratch["counters"]));
    }
}
