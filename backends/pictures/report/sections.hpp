#pragma once

#include "backends/pictures/report/html.hpp"
#include "backends/pictures/report/report.hpp"

// What stands under each heading of the page. A section with nothing to say is empty, and is left out.
namespace phic::pictures::report {

Html findings_section(const ReportRequest& request);
Html waivers_section(const ReportRequest& request);
Html unchecked_section(const ReportRequest& request);

// These need a design.
Html modes_section(const ReportRequest& request);
Html margins_section(const ReportRequest& request);
Html drivers_section(const ReportRequest& request);
Html tables_section(const ReportRequest& request);

}  // namespace phic::pictures::report
