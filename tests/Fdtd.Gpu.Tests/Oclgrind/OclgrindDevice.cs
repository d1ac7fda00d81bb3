using System.Text.RegularExpressions;
using Fdtd.Gpu.Devices;
using Fdtd.Gpu.Kernels;
using Fdtd.Gpu.Stepping;
using ILGPU.Backends;
using ILGPU.Backends.OpenCL;
using ILGPU.Runtime.OpenCL;

namespace Fdtd.Gpu.Tests.Oclgrind;

/// <summary>Oclgrind, made to take ILGPU's code. It offers only OpenCL 1.2, which has no generic pointers.</summary>
/// <remarks>The shim gives each pointer its address space. Fences, indices and arithmetic stay as they are.</remarks>
internal sealed class OclgrindDevice(Func<string, string>? spoil = null)
    : GpuDevice("opencl:0", Find(), kernel => Translate(kernel, spoil))
{
    private static string? LogPath => Environment.GetEnvironmentVariable("OCLGRIND_LOG");

    /// <summary>The faults found since this device started.</summary>
    public static string Reports()
    {
        using var log = new StreamReader(File.Open(LogPath!, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        return log.ReadToEnd();
    }

    private static CLDevice Find()
    {
        Assert.SkipWhen(LogPath is null, "Oclgrind is not the OpenCL driver. .ci/oclgrind makes it so.");
        Assert.Matches("Oclgrind", Assert.Single(DeviceCatalog.Installed.OpenCl.Devices).Name);
        var device = (CLDevice)CLDevice.GetDevices(_ => true).Single();
        typeof(CLDevice).GetProperty(nameof(CLDevice.DeviceVersion))!.SetValue(device, CLDeviceVersion.CL20);
        typeof(CLCapabilityContext).GetProperty(nameof(CLCapabilityContext.GenericAddressSpace))!
            .SetValue(device.Capabilities, true);
        return device;
    }

    private static CLCompiledKernel Translate(CompiledKernel kernel, Func<string, string>? spoil)
    {
        string source = ((CLCompiledKernel)kernel).Source;
        source = WithAddressSpaces(spoil?.Invoke(source) ?? source);
        return IlgpuWorkarounds.WithSource(
            (CLCompiledKernel)kernel, source.Replace("work_group_barrier", "barrier", StringComparison.Ordinal));
    }

    /// <summary>A pointer is local if it is worked out from a local one. A wrong guess would not compile.</summary>
    private static string WithAddressSpaces(string source)
    {
        HashSet<string> pointerTypes = [.. Captures(source, @"typedef .*\* (\w+);")];
        HashSet<string> pointers = [.. pointerTypes.SelectMany(type => Captures(source, $@"\t{type} (var\d+);"))];
        ILookup<string, string> derived = (
            from assignment in Regex.Matches(source, @"\t(var\d+) =(.*);")
            where pointers.Contains(assignment.Groups[1].Value)
            from operand in Captures(assignment.Groups[2].Value, @"(var\d+)")
            select (From: operand, To: assignment.Groups[1].Value)).ToLookup(edge => edge.From, edge => edge.To);

        HashSet<string> locals = [];
        var open = new Stack<string>(Captures(source, @"\tlocal float (var\d+)\["));
        while (open.TryPop(out string? variable))
        {
            derived[variable].Where(locals.Add).ToList().ForEach(open.Push);
        }

        string Redeclared(Match line) =>
            locals.Contains(line.Groups[1].Value) ? $"\tlocal float* {line.Groups[1]};" : line.Value;
        string Recast(Match line) =>
            locals.Contains(line.Groups[1].Value) ? Regex.Replace(line.Value, @"\(\s*type_\d+\s*\)", "") : line.Value;

        source = Regex.Replace(source, @"\ttype_\d+ (var\d+);", Redeclared);
        source = Regex.Replace(source, @"\t(var\d+) =.*;", Recast);
        return source.Replace("__generic", "global", StringComparison.Ordinal);
    }

    private static IEnumerable<string> Captures(string text, string pattern) =>
        Regex.Matches(text, pattern).Select(match => match.Groups[1].Value);
}
