mmemu_layer(PACKAGES nettle)

find_library(IPSEC_MB_LIBRARY IPSec_MB)
find_path(IPSEC_MB_HEADERS intel-ipsec-mb.h)
option(MMEMU_IPSEC_MB "Faster SNOW 3G and ZUC from libipsec-mb, where it is found" ON)

if(MMEMU_IPSEC_MB AND IPSEC_MB_LIBRARY AND IPSEC_MB_HEADERS)
    target_compile_definitions(${layer} PRIVATE HAVE_IPSEC_MB)
    target_include_directories(${layer} SYSTEM PRIVATE ${IPSEC_MB_HEADERS})
    target_link_libraries(${layer} PUBLIC ${IPSEC_MB_LIBRARY})
endif()
